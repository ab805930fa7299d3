<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { untrack } from 'svelte';
  import type { TableInfo } from '../../../core/control/api.ts';
  import Answer from '../../failure/Answer.svelte';
  import FailureNotice from '../../failure/FailureNotice.svelte';
  import { shortcut } from '../../format/shortcut.ts';
  import { useApp } from '../../state/app.svelte.ts';
  import type { DatabaseTab } from '../../state/database-tab.svelte.ts';
  import { Query } from '../../state/query.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Loading from '../../ui/Loading.svelte';
  import Report from './Report.svelte';
  import { runSql } from './run-sql.ts';
  import type { SqlEditor } from './sql-editor.ts';

  interface Props {
    site: string;
    tab: DatabaseTab;
    tables: readonly TableInfo[];
    isMysql: boolean;
  }

  const { site, tab, tables, isMysql }: Props = $props();
  const app = useApp();
  const parts = new Query(() => import('./sql-editor.ts'));
  let editor = $state.raw<SqlEditor>();
  let isSelected = $state(false);

  $effect(() =>
    editor?.setTables(
      tables.map(({ name }) => name),
      isMysql,
    ),
  );
  // An edit may have moved the line.
  const fault = $derived(tab.lastRun?.text === tab.sql ? tab.lastRun.report.error : undefined);
  $effect(() => editor?.underline(fault));

  function onrun(): void {
    if (editor?.script.trim()) void runSql(app, site, editor.script);
  }

  const onchange = (text: string): void => void (tab.sql = text);
  const onselect = (selected: boolean): void => void (isSelected = selected);
</script>

<div class="box pane">
  <Answer query={parts}>
    {#snippet children(loaded)}
      <div
        class="pane"
        {@attach (parent) => {
          const made = untrack(() => new loaded.SqlEditor(parent, { text: tab.sql, onchange, onrun, onselect }));
          editor = made;
          return () => made.destroy();
        }}
      ></div>
    {/snippet}
  </Answer>
</div>
<div class="toolbar">
  <span class="grow clip muted small">{shortcut('Enter')} runs the selection, or else everything.</span>
  {#if tab.stopSql}
    <Button icon={Square} onclick={tab.stopSql}>Stop</Button>
  {/if}
  <Button kind="primary" icon={Play} disabled={tab.sql.trim() === ''} onclick={onrun}>
    {isSelected ? 'Run selection' : 'Run'}
  </Button>
</div>
{#if tab.lastRun}
  {#key tab.lastRun}<Report report={tab.lastRun.report} ongoto={(line) => editor?.goToLine(line)} />{/key}
{:else if tab.isRunningSql}
  <Loading text="Running…" />
{:else}
  <FailureNotice failure={tab.sqlFailure} flush />
{/if}

<style>
  .box {
    flex: 0 1 30%;
    min-height: 56px;
  }

  .toolbar {
    min-height: 0;
    padding-block: 4px;
    border-top: 1px solid var(--line);
  }
</style>
