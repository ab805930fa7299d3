<!-- What each statement answered, and the rows of one of them. -->
<script lang="ts">
  import type { ScriptAnswer, ScriptReport } from '../../../core/control/api.ts';
  import { count, duration } from '../../format/quantity.ts';
  import Notice from '../../ui/Notice.svelte';
  import Grid from '../rows/Grid.svelte';
  import Pager from '../rows/Pager.svelte';
  import { PAGE_ROWS } from '../rows/pages.ts';
  import { MOST_ROWS } from './run-sql.ts';

  const { report, ongoto }: { report: ScriptReport; ongoto: (line: number) => void } = $props();
  const MOST_LISTED = 200;
  const { answers, error, isRolledBack } = $derived(report);
  let shown = $derived(answers.findLast(({ outcome }) => 'grid' in outcome));
  let offset = $state(0);
  const rows = $derived(shown && 'grid' in shown.outcome ? shown.outcome : undefined);
  const ran = $derived(answers.length === 0 ? '' : 'The statements before it have run.');

  function summaryOf({ start, outcome }: ScriptAnswer): string {
    if ('grid' in outcome) return `${outcome.isCut ? 'Over ' : ''}${count(outcome.grid.rows.length, 'row')}`;
    const { changed, matched } = outcome;
    if (matched === 0 && !/^(?:INSERT|UPDATE|DELETE|REPLACE|WITH)\b/i.test(start)) return 'Done';
    return `${count(changed, 'row')} changed${matched > changed ? ` of ${matched.toLocaleString('en')} matched` : ''}`;
  }
</script>

{#if error}
  <Notice tone="bad" flush>
    <button type="button" class="link" onclick={() => ongoto(error.line)}>Line {error.line}</button>:
    {error.message}
    {ran}
  </Notice>
{:else if answers.length === 0}
  <Notice tone="info" flush>There is no statement to run.</Notice>
{/if}
{#if isRolledBack}
  <Notice tone="warn" flush>The transaction was rolled back. It must have its COMMIT in the same run.</Notice>
{/if}
{#if answers.length > (rows ? 1 : 0)}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <ol
    class={['scroll small', { short: rows }]}
    aria-label="Statements"
    aria-live="polite"
    tabindex="0"
    {@attach (list) => void (list.scrollTop = list.scrollHeight)}
  >
    {#if answers.length > MOST_LISTED}<li class="muted">
        {count(answers.length - MOST_LISTED, 'earlier statement')}
      </li>{/if}
    {#each answers.slice(-MOST_LISTED) as answer (answer)}
      <li class={{ shown: answer === shown }}>
        <div class="row">
          <span class="muted">Line {answer.line}</span>
          <code class="grow clip" title={answer.start}>{answer.start}</code>
          {#if 'grid' in answer.outcome}
            <button type="button" class="link" onclick={() => ([shown, offset] = [answer, 0])}>
              {summaryOf(answer)}
            </button>
          {:else}
            <span>{summaryOf(answer)}</span>
          {/if}
          <span class="time muted">{duration(answer.milliseconds)}</span>
        </div>
        {#each answer.warnings as warning, at (at)}<p class="wrap">Warning: {warning}</p>{/each}
      </li>
    {/each}
  </ol>
{/if}
{#if shown && rows}
  {@const { columns, rows: all } = rows.grid}
  {@const title = rows.isCut ? `Only the first ${count(MOST_ROWS, 'row')}` : duration(shown.milliseconds)}
  {#key shown}<Grid label="Result" {columns} rows={all.slice(offset, offset + PAGE_ROWS)} start={offset} />{/key}
  <Pager {title} {offset} total={all.length} onchange={(to) => (offset = to)} />
{/if}

<style>
  .short {
    flex: 0 1 auto;
    max-height: 73px;
    border-bottom: 1px solid var(--line);
  }

  li {
    padding: 4px 16px;
  }

  .row {
    white-space: nowrap;
  }

  .shown {
    background: var(--selected);
  }

  .time {
    min-width: 40px;
    text-align: end;
  }

  p {
    color: var(--warn);
  }
</style>
