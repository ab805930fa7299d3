<script lang="ts">
  import ChevronFirst from '@lucide/svelte/icons/chevron-first';
  import ChevronLast from '@lucide/svelte/icons/chevron-last';
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { count } from '../../format/quantity.ts';
  import Button from '../../ui/Button.svelte';
  import { lastOffset, PAGE_ROWS } from './pages.ts';

  interface Props {
    /** What the rows are of. */
    title: string;
    offset: number;
    total: number;
    onchange: (offset: number) => void;
  }

  const { title, offset, total, onchange }: Props = $props();
  const last = $derived(lastOffset(total));
  const range = $derived(
    [offset + 1, Math.min(offset + PAGE_ROWS, total)].map((n) => n.toLocaleString('en')).join('–'),
  );
  const moves = $derived([
    { label: 'First page', icon: ChevronFirst, to: 0 },
    { label: 'Previous page', icon: ChevronLeft, to: Math.max(offset - PAGE_ROWS, 0) },
    { label: 'Next page', icon: ChevronRight, to: Math.min(offset + PAGE_ROWS, last) },
    { label: 'Last page', icon: ChevronLast, to: last },
  ]);
</script>

<div class="toolbar">
  <span class="grow clip muted small" {title}>{title}</span>
  <span class="range muted small" role="status" aria-label="Rows">
    {last > 0 ? `${range} of ` : ''}{count(total, 'row')}
  </span>
  {#if last > 0}
    <div class="moves">
      <!-- A button that is really disabled would drop the keyboard's focus on the last page. -->
      {#each moves as { label, icon, to } (label)}
        <Button kind="quiet" {icon} {label} aria-disabled={to === offset} onclick={() => onchange(to)} />
      {/each}
    </div>
  {/if}
</div>

<style>
  .toolbar {
    min-height: 37px;
    padding-block: 4px;
    border-top: 1px solid var(--line);
    border-bottom: 0;
  }

  .range {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .moves {
    display: flex;
    margin-right: -8px;
  }

  .moves :global([aria-disabled='true']) {
    opacity: 0.4;
  }
</style>
