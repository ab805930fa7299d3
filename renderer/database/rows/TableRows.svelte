<script lang="ts">
  import Answer from '../../failure/Answer.svelte';
  import { useApp } from '../../state/app.svelte.ts';
  import type { DatabaseTab } from '../../state/database-tab.svelte.ts';
  import { Query } from '../../state/query.svelte.ts';
  import Grid from './Grid.svelte';
  import Pager from './Pager.svelte';
  import { lastOffset, PAGE_ROWS } from './pages.ts';

  const { site, table, tab }: { site: string; table: string; tab: DatabaseTab } = $props();
  const { control } = useApp();
  // The list of tables is a new one after each refresh, which must not ask for the rows a second time.
  const name = $derived(table);
  let order = $state.raw<{ orderBy?: string; descending?: boolean }>({});
  let offset = $state(0);
  const page = new Query(async () => {
    tab.dependOnData();
    const asked = { offset, ...order };
    return { ...asked, ...(await control.call('readRows', { site, table: name, limit: PAGE_ROWS, ...asked })) };
  });

  // The page, or the column that sorts it, may have been deleted since.
  $effect(() => {
    if (page.value && page.value.offset > lastOffset(page.value.total)) offset = lastOffset(page.value.total);
    if (page.failure && order.orderBy !== undefined) order = {};
  });

  /** Up, then down, then by the primary key again. */
  function sort(column: string): void {
    if (column !== order.orderBy) order = { orderBy: column };
    else order = order.descending ? {} : { orderBy: column, descending: true };
    offset = 0;
  }
</script>

<Answer query={page}>
  {#snippet children({ total, offset: shown, ...grid })}
    <Grid label={table} {...grid} start={shown} onsort={sort} />
    <Pager title={table} offset={shown} {total} onchange={(to) => (offset = to)} />
  {/snippet}
</Answer>
