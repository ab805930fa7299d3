<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import Trash from '@lucide/svelte/icons/trash';
  import Answer from '../failure/Answer.svelte';
  import { count, dateAndTime, size } from '../format/quantity.ts';
  import { useApp } from '../state/app.svelte.ts';
  import type { DatabaseTab } from '../state/database-tab.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';
  import { deleteSnapshot, restoreSnapshot, takeSnapshot } from './actions.ts';

  const { site, tab }: { site: string; tab: DatabaseTab } = $props();
  const app = useApp();
  const listed = new Query(() => {
    tab.dependOnData();
    return app.control.call('listSnapshots', { site });
  });
  const disabled = $derived(tab.job !== undefined);
</script>

<Answer query={listed}>
  {#snippet children(snapshots)}
    <div class="toolbar">
      <span class="grow muted small">{count(snapshots.length, 'snapshot')}</span>
      <Button icon={Camera} {disabled} onclick={() => takeSnapshot(app, site)}>Take a snapshot</Button>
    </div>
    {#if snapshots.length > 0}
      <ul class="scroll" aria-label="Snapshots">
        {#each snapshots.toReversed() as snapshot (snapshot.id)}
          <li class="toolbar">
            <span class="grow clip" title={snapshot.id}>{dateAndTime(snapshot.time)}</span>
            <span class="muted small">{size(snapshot.bytes)}</span>
            <Button {disabled} onclick={() => restoreSnapshot(app, site, snapshot)}>Restore…</Button>
            <Button
              kind="quiet"
              icon={Trash}
              label="Delete…"
              {disabled}
              onclick={() => deleteSnapshot(app, site, snapshot)}
            />
          </li>
        {/each}
      </ul>
    {:else}
      <Empty icon={Camera} title="No snapshots yet">
        Take one before you try an update or a migration, and you can put the whole database back.
      </Empty>
    {/if}
  {/snippet}
</Answer>
