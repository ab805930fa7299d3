<script lang="ts">
  import Answer from '../failure/Answer.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import type { DumpFile } from '../state/database-tab.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import Modal from '../ui/Modal.svelte';
  import { importDump, nameOfDump } from './actions.ts';

  const { site, dump, onclose }: { site: string; dump: DumpFile; onclose: () => void } = $props();
  const app = useApp();
  const database = $derived(app.workspace.site(site)?.database);
  // A site that has no database may get back the one that its folder had before.
  const target = new Query(() => app.control.call('findDatabase', { site }));
  const hasData = $derived((target.value?.tables ?? 0) > 0);
  let snapshot = $state(true);
  let replace = $state(false);

  function onsubmit(): void {
    if (!target.value) return;
    importDump(app, site, dump, { snapshot: hasData && snapshot, replace: hasData && replace });
    onclose();
  }
</script>

<Modal title="Import {nameOfDump(dump)}?" {onclose} {onsubmit}>
  <Answer query={target} flush={false}>
    {#snippet children({ name })}
      <p class="wrap">
        {#if database === undefined}{site} gets the database <code>{name}</code>, which its PHP reaches at localhost.{/if}
        {#if hasData}
          <code>{name}</code> already has tables. Those that the dump has too are replaced.
        {:else if database !== undefined}
          The dump goes into <code>{name}</code>, which has no tables yet.
        {/if}
        If the import fails or you cancel it, nothing changes.
      </p>
      {#if hasData}
        <Checkbox bind:checked={snapshot}>Take a snapshot first</Checkbox>
        <Checkbox bind:checked={replace}>Delete the tables that the dump doesn’t have</Checkbox>
      {/if}
    {/snippet}
  </Answer>
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button kind="primary" type="submit" disabled={!target.value}>Import</Button>
  {/snippet}
</Modal>
