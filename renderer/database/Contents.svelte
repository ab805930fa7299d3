<!-- A database that exists: its tables and its tools, beside the one that is open. -->
<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import Download from '@lucide/svelte/icons/download';
  import Plug from '@lucide/svelte/icons/plug';
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import SquareTerminal from '@lucide/svelte/icons/square-terminal';
  import Table from '@lucide/svelte/icons/table';
  import Trash from '@lucide/svelte/icons/trash';
  import Upload from '@lucide/svelte/icons/upload';
  import type { DatabaseState } from '../../core/control/api.ts';
  import FailureNotice from '../failure/FailureNotice.svelte';
  import Problems from '../failure/Problems.svelte';
  import { count, size } from '../format/quantity.ts';
  import SidebarItem from '../shell/SidebarItem.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import type { DatabaseTab } from '../state/database-tab.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import ActionMenu from '../ui/ActionMenu.svelte';
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';
  import Loading from '../ui/Loading.svelte';
  import { chooseDump, deleteDatabase, exportDump } from './actions.ts';
  import Connection from './Connection.svelte';
  import TableRows from './rows/TableRows.svelte';
  import Snapshots from './Snapshots.svelte';
  import Sql from './sql/Sql.svelte';
  import TableList from './TableList.svelte';

  interface Props {
    site: string;
    database: string;
    server: DatabaseState['server'];
    tab: DatabaseTab;
  }

  const { site, database, server, tab }: Props = $props();
  const app = useApp();
  const TOOLS = [
    { name: 'SQL', icon: SquareTerminal },
    { name: 'Snapshots', icon: Camera },
    { name: 'Connection', icon: Plug },
  ] as const;
  const listed = new Query(() => {
    tab.dependOnData();
    return app.control.call('listTables', { site });
  });
  const problems = new Query(() => {
    tab.dependOnData();
    return app.watch('checkDatabase', { site });
  });
  const tables = $derived(listed.value ?? []);
  const open = $derived.by(() => {
    const { view } = tab;
    return typeof view === 'string' ? undefined : (tables.find(({ name }) => name === view?.table) ?? tables[0]);
  });
  const stored = $derived(tables.filter(({ isView }) => !isView));
  const facts = $derived([
    ...(server ? [`${server.kind} ${server.version}`] : []),
    ...(listed.value ? [count(stored.length, 'table'), size(stored.reduce((sum, { bytes }) => sum + bytes, 0))] : []),
  ]);
  const disabled = $derived(tab.job !== undefined);
</script>

<Problems problems={problems.value ?? []} label="Database problems" />
<div class="toolbar">
  <h2 class="clip mono" title={database}>{database}</h2>
  <span class="grow clip muted small" title={facts.join(' · ')}>{facts.join(' · ')}</span>
  <Button kind="quiet" icon={RotateCw} label="Refresh" onclick={() => tab.refresh()} />
  <Button icon={Download} {disabled} onclick={() => chooseDump(app, site)}>Import…</Button>
  <Button icon={Upload} {disabled} onclick={() => exportDump(app, site, `${database}.sql`)}>Export…</Button>
  <ActionMenu
    label="More for the database"
    actions={[
      { label: 'Export compressed…', icon: Upload, run: () => exportDump(app, site, `${database}.sql.gz`) },
      { label: 'Delete the database…', icon: Trash, run: () => deleteDatabase(app, site, database) },
    ]}
  />
</div>
<FailureNotice failure={listed.failure} lead="The database can’t be read." flush />
<div class="split pane">
  <div class="side pane">
    <nav aria-label="Database">
      {#each TOOLS as tool (tool.name)}
        <SidebarItem current={tab.view === tool.name} onclick={() => (tab.view = tool.name)}>
          <tool.icon size={14} />{tool.name}
        </SidebarItem>
      {/each}
    </nav>
    {#if tables.length > 0}<TableList
        {tables}
        selected={open?.name}
        onselect={(table) => (tab.view = { table })}
      />{/if}
  </div>
  <div class="pane">
    {#if tab.view === 'SQL'}<Sql {site} {tab} {tables} isMysql={server?.kind === 'MySQL'} />
    {:else if tab.view === 'Snapshots'}<Snapshots {site} {tab} />
    {:else if tab.view === 'Connection'}<Connection {site} />
    {:else if open}
      {#key open.name}<TableRows {site} table={open.name} {tab} />{/key}
    {:else if listed.value}
      <Empty icon={Table} title="No tables yet">
        Drop a dump here, run the project’s installer or its migrations, or make a table in SQL.
      </Empty>
    {:else if !listed.failure}
      <Loading text="Opening the database…" />
    {/if}
  </div>
</div>

<style>
  h2 {
    max-width: 30%;
  }

  .split {
    flex-direction: row;
  }

  .side {
    flex: none;
    width: clamp(224px, 24%, 320px);
    border-right: 1px solid var(--line);
  }

  nav {
    padding: 8px;
  }
</style>
