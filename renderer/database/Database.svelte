<script lang="ts">
  import { untrack } from 'svelte';
  import type { Site } from '../../core/control/api.ts';
  import Answer from '../failure/Answer.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Contents from './Contents.svelte';
  import JobStatus from './JobStatus.svelte';
  import NoDatabase from './NoDatabase.svelte';
  import NoServer from './NoServer.svelte';

  const { site }: { site: Site } = $props();
  const app = useApp();
  const name = untrack(() => site.name);
  const tab = app.databases.of(name);
  const LOOK_AGAIN_MS = 2000;
  const machine = new Query(() => {
    tab.dependOnData();
    return app.watch('getDatabaseState');
  });

  $effect(() => {
    if (!machine.value?.failure) return;
    const timer = setTimeout(() => tab.refresh(), LOOK_AGAIN_MS);
    return () => clearTimeout(timer);
  });
</script>

<!-- The user comes back from a page of the site, which may have changed the data. -->
<svelte:window onfocus={() => tab.job ?? tab.refresh()} />

<JobStatus {tab} />
<Answer query={machine}>
  {#snippet children(state)}
    {#if state.failure}
      <NoServer {state} failure={state.failure} />
    {:else if site.database === undefined || tab.isCreating}
      <NoDatabase site={name} {tab} />
    {:else}
      {#key site.database}<Contents site={name} database={site.database} server={state.server} {tab} />{/key}
    {/if}
  {/snippet}
</Answer>
