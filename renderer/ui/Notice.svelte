<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  interface Props {
    tone: 'bad' | 'warn' | 'info';
    /** Spans its pane, without corners. */
    flush?: boolean;
    children: Snippet;
    actions?: Snippet;
  }

  const { tone, flush = false, children, actions }: Props = $props();
  const Icon = $derived({ bad: CircleAlert, warn: TriangleAlert, info: Info }[tone]);
</script>

<div class={['notice', tone, { flush }]} role={tone === 'bad' ? 'alert' : 'status'}>
  <span class="icon"><Icon size={16} /></span>
  <div class="text wrap">{@render children()}</div>
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .notice {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: flex-start;
    gap: 8px;
    padding: 8px 8px 8px 12px;
    border-radius: var(--radius);
    background: var(--selected);
    --tone: var(--accent);
  }

  .flush {
    padding: 8px 16px;
    border-bottom: 1px solid var(--line);
    border-radius: 0;
  }

  .bad {
    background: var(--bad-soft);
    --tone: var(--bad);
  }

  .warn {
    background: var(--warn-soft);
    --tone: var(--warn);
  }

  .icon {
    display: flex;
    padding-top: 6px;
    color: var(--tone);
  }

  .text {
    /* A wide button goes beneath the text rather than squeeze it. */
    flex: 1 1 min(220px, 70%);
    padding: 4px 0;
  }

  .row {
    flex: none;
    margin-left: auto;
  }
</style>
