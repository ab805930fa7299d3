<!-- Rows, with one stop for the Tab key: arrows move from cell to cell, and into the head where that sorts. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import type { Grid } from '../../../core/control/api.ts';
  import { size } from '../../format/quantity.ts';
  import { commandKey } from '../../format/shortcut.ts';
  import { useApp } from '../../state/app.svelte.ts';
  import { previewOf, textOf } from './value.ts';

  interface Props extends Grid {
    label: string;
    /** Where in the whole these rows start. */
    start: number;
    orderBy?: string;
    descending?: boolean;
    onsort?: (column: string) => void;
  }

  const { label, start, columns, rows, orderBy, descending, onsort }: Props = $props();
  const app = useApp();
  const id = $props.id();
  const HEAD = -1;
  const MOVES: Record<string, readonly [down: number, right: number]> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    PageUp: [-10, 0],
    PageDown: [10, 0],
    Home: [0, -Infinity],
    End: [0, Infinity],
  };
  let wanted = $state.raw({ row: 0, column: 0 });
  const row = $derived(Math.max(HEAD, Math.min(wanted.row, rows.length - 1)));
  const column = $derived(Math.max(0, Math.min(wanted.column, columns.length - 1)));
  const value = $derived(rows[row]?.[column]);

  let frame = $state<HTMLElement>();
  const page = $derived(start);

  // Another page starts at its top, and keeps the columns that are in sight.
  $effect(() => {
    if (page >= 0) frame?.scrollTo({ top: 0 });
  });

  function activate(): void {
    const name = columns[column]?.name ?? '';
    if (value === undefined) onsort?.(name);
    else app.dialog = { is: 'value', column: name, value };
  }

  function copy(): void {
    if (value === undefined) return;
    const isCut = value !== null && typeof value === 'object' && value.isCut;
    app.copy(textOf(value), isCut ? 'the start of the value' : 'the value');
  }

  function onkeydown(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    if (move) {
      wanted = { row: row + move[0], column: column + move[1] };
      document.getElementById(`${id}-${row}-${column}`)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    } else if (event.key === 'Enter' && commandKey(event) === '') activate();
    else if (commandKey(event) === 'c') copy();
    else return;
    event.preventDefault();
  }

  function onclick({ target, detail }: MouseEvent): void {
    const cell = target instanceof Element ? target.closest('td, th') : null;
    if (!(cell instanceof HTMLTableCellElement && cell.parentElement instanceof HTMLTableRowElement)) return;
    wanted = { row: cell.parentElement.rowIndex - 1, column: cell.cellIndex };
    if (row === HEAD || detail === 2) activate();
  }
</script>

<div class="frame" bind:this={frame}>
  <table
    class="mono"
    role="grid"
    aria-label={label}
    aria-readonly="true"
    aria-activedescendant="{id}-{row}-{column}"
    tabindex="0"
    {onkeydown}
    {onclick}
  >
    <thead>
      <tr class={{ current: row === HEAD }}>
        {#each columns as { name, isNumber }, at (at)}
          {@const Arrow = descending ? ArrowDown : ArrowUp}
          <th
            id="{id}-{HEAD}-{at}"
            class={{ number: isNumber, current: at === column }}
            title={name}
            aria-sort={name === orderBy ? (descending ? 'descending' : 'ascending') : undefined}
          >
            {#if name === ''}<i>no name</i>{/if}{name}{#if name === orderBy}<Arrow size={12} />{/if}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as values, down (down)}
        {@const current = down === row ? column : undefined}
        <tr class={{ current: down === row }}>
          {#each values as one, at (at)}
            <td id="{id}-{down}-{at}" class={{ number: columns[at]?.isNumber, current: at === current }}>
              {#if one === null}<i>NULL</i>
              {:else if one === ''}<i>empty</i>
              {:else if typeof one === 'object' && one.isBinary}<i>{size(one.bytes)}</i> <span>{previewOf(one)}</span>
              {:else}<span>{previewOf(one)}</span>{/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if rows.length === 0}<p class="muted">No rows.</p>{/if}
</div>

<style>
  .frame {
    flex: 1;
    min-height: 0;
    overflow: auto;
    scroll-padding-top: 28px;
  }

  table {
    border-spacing: 0;
    outline: 0;
    user-select: none;
  }

  th,
  td {
    min-width: 48px;
    max-width: 280px;
    height: 28px;
    padding: 0 8px;
    overflow: hidden;
    border: solid var(--line);
    border-width: 0 1px 1px 0;
    outline-offset: -2px;
    text-align: start;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  th {
    position: sticky;
    top: 0;
    background: var(--panel);
    font-weight: 600;
  }

  th :global(svg) {
    margin-left: 4px;
    color: var(--accent);
    vertical-align: -1px;
  }

  span {
    white-space: pre;
  }

  .number {
    text-align: end;
  }

  /* What Roost says of a value must never pass for the value's own text. */
  i {
    padding: 0 4px;
    border-radius: 4px;
    background: var(--hover);
    color: var(--muted);
    font: italic 11px/16px var(--sans);
  }

  table:focus tbody tr.current {
    background: var(--selected);
  }

  table:focus .current > .current {
    outline: 2px solid var(--accent);
  }

  p {
    position: sticky;
    left: 0;
    padding: 24px;
    text-align: center;
  }
</style>
