<script lang="ts">
  import ArrowLeftRight from '@lucide/svelte/icons/arrow-left-right';
  import Eraser from '@lucide/svelte/icons/eraser';
  import Route from '@lucide/svelte/icons/route';
  import { untrack } from 'svelte';
  import type { RequestEntry, Site } from '../../core/control/api.ts';
  import { useApp } from '../state/app.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';
  import Loading from '../ui/Loading.svelte';
  import SearchField from '../ui/SearchField.svelte';
  import ExplainBox from './ExplainBox.svelte';
  import { RecentRequests } from './recent.svelte.ts';
  import RequestList from './RequestList.svelte';
  import Why from './Why.svelte';

  const { site }: { site?: Site } = $props();
  const app = useApp();
  const recent = new RecentRequests(
    app,
    untrack(() => site?.name),
  );
  let search = $state('');
  let subject = $state.raw<RequestEntry | { method: string; url: string }>();
  const shown = $derived(
    recent.entries.filter(({ status, method, url }) =>
      `${status} ${method} ${url}`.toLowerCase().includes(search.toLowerCase()),
    ),
  );

  $effect(() => {
    const url = app.navigation.urlToExplain;
    if (url === undefined) return;
    subject = { method: 'GET', url };
    app.navigation.urlToExplain = undefined;
  });
</script>

<div class="split">
  <div class="list pane">
    <div class="toolbar">
      <SearchField label="Filter requests" bind:value={search} />
      <Button kind="quiet" icon={Eraser} label="Clear the list" onclick={() => app.attempt(() => recent.clear())} />
    </div>
    {#if shown.length > 0}
      <RequestList
        entries={shown}
        showSite={!site}
        selected={subject && 'id' in subject ? subject.id : undefined}
        onselect={(entry) => (subject = entry)}
      />
    {:else if !recent.loaded}
      <Loading />
    {:else if search}
      <Empty icon={ArrowLeftRight} title="No request matches">Filter by status, method or address.</Empty>
    {:else}
      <Empty icon={ArrowLeftRight} title="No requests yet">
        Open {site ? 'the' : 'a'} site in a browser, and its requests appear here.
      </Empty>
    {/if}
  </div>
  <div class="pane">
    <ExplainBox base={site?.url} onexplain={(question) => (subject = question)} />
    {#if subject}
      {#key subject}<Why {subject} />{/key}
    {:else}
      <Empty icon={Route} title="See why">
        Select a request to see each step that led to its answer, or explain any URL. No script runs.
      </Empty>
    {/if}
  </div>
</div>

<style>
  .split {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 3fr);
    min-height: 0;
  }

  .list {
    border-right: 1px solid var(--line);
  }

  .toolbar {
    justify-content: space-between;
    padding-right: 8px;
  }
</style>
