<script lang="ts">
  import Database from '@lucide/svelte/icons/database';
  import { dateAndTime } from '../format/quantity.ts';
  import { useApp } from '../state/app.svelte.ts';
  import type { DatabaseTab } from '../state/database-tab.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';
  import { chooseDump, createDatabase, restoreSnapshot } from './actions.ts';

  const { site, tab }: { site: string; tab: DatabaseTab } = $props();
  const app = useApp();
  // These fail for a site that never had a database, which leaves nothing to offer.
  const snapshots = new Query(() => app.control.call('listSnapshots', { site }));
  const newest = $derived(snapshots.value?.at(-1));
  const disabled = $derived(tab.job !== undefined);
</script>

<Empty icon={Database} title="No database yet">
  Drop your host’s dump here, as .sql, .sql.gz or .zip. The site’s PHP then reaches it at localhost, with the user and
  password that it already has.
  {#snippet actions()}
    <div class="stack">
      <div class="row">
        <Button kind="primary" {disabled} onclick={() => chooseDump(app, site)}>Import a dump…</Button>
        <Button {disabled} onclick={() => createDatabase(app, site)}>Create an empty database</Button>
      </div>
      {#if newest}
        <Button {disabled} onclick={() => restoreSnapshot(app, site, newest)}>
          Restore the snapshot of {dateAndTime(newest.time)}
        </Button>
      {/if}
    </div>
  {/snippet}
</Empty>
