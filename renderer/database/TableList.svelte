<script lang="ts">
  import { Virtualizer, type VirtualizerHandle } from 'virtua/svelte';
  import type { TableInfo } from '../../core/control/api.ts';
  import { count, size } from '../format/quantity.ts';
  import { indexAfterKey } from '../ui/list-keys.ts';
  import SearchField from '../ui/SearchField.svelte';

  interface Props {
    tables: readonly TableInfo[];
    selected: string | undefined;
    onselect: (table: string) => void;
  }

  const { tables, selected, onselect }: Props = $props();
  const id = $props.id();
  let search = $state('');
  let list = $state<VirtualizerHandle>();
  const shown = $derived(tables.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase())));
  const at = $derived(shown.findIndex(({ name }) => name === selected));

  function onkeydown(event: KeyboardEvent): void {
    const index = indexAfterKey(event.key, at, shown.length) ?? -1;
    const table = shown[index];
    if (!table) return;
    event.preventDefault();
    onselect(table.name);
    list?.scrollToIndex(index, { align: 'nearest' });
  }
</script>

<div class="filter row"><SearchField label="Filter tables" bind:value={search} /></div>
{#if shown.length > 0}
  <div
    class="scroll"
    role="listbox"
    aria-label="Tables"
    aria-activedescendant={at < 0 ? undefined : `${id}-${at}`}
    tabindex="0"
    {onkeydown}
  >
    <Virtualizer
      data={shown}
      getKey={({ name }) => name}
      itemSize={28}
      keepMounted={at < 0 ? [] : [at]}
      bind:this={list}
    >
      {#snippet children({ name, isView, rows, bytes }, index)}
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
        <div
          id="{id}-{index}"
          class="table row"
          role="option"
          aria-selected={name === selected}
          title={isView ? name : `${name}\nAbout ${count(rows, 'row')}`}
          onclick={() => onselect(name)}
        >
          <span class="name grow clip mono"><bdi>{name}</bdi></span>
          <span class="figure muted small">{isView ? 'view' : size(bytes)}</span>
        </div>
      {/snippet}
    </Virtualizer>
  </div>
{:else}
  <p class="muted" role="status">No table matches.</p>
{/if}

<style>
  .filter {
    padding: 8px;
    border-top: 1px solid var(--line);
  }

  .table {
    height: 28px;
    padding: 0 8px;
    margin: 0 8px;
    border-radius: var(--radius);
  }

  .table:hover {
    background: var(--hover);
  }

  .table[aria-selected='true'] {
    background: var(--selected);
  }

  /* A long name loses its start, where tables share a prefix. */
  .name {
    direction: rtl;
    text-align: left;
  }

  .figure {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  p {
    padding: 4px 16px;
  }
</style>
