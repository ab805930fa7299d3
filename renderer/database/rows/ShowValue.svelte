<script lang="ts">
  import type { GridValue } from '../../../core/control/api.ts';
  import { count, size } from '../../format/quantity.ts';
  import { useApp } from '../../state/app.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Modal from '../../ui/Modal.svelte';
  import { textOf } from './value.ts';

  const { column, value, onclose }: { column: string; value: GridValue; onclose: () => void } = $props();
  const app = useApp();
  /** More would take seconds to lay out. */
  const MOST_SHOWN = 100_000;
  const text = $derived(textOf(value));
  // Chromium wraps one very long run of text wrongly.
  const pieces = $derived(text.slice(0, MOST_SHOWN).match(/[^]{1,5000}/gu) ?? []);
  const excerpt = $derived(typeof value === 'object' ? value : null);
  const kind = $derived.by(() => {
    if (value === null) return 'NULL: there is no value.';
    if (value === '') return 'Text with no characters.';
    return `${excerpt?.isBinary ? 'Binary, in hexadecimal' : 'Text'}, ${size(excerpt?.bytes ?? new Blob([text]).size)}.`;
  });
</script>

<Modal title={column || 'Value'} scrolls {onclose}>
  <p class="muted">
    {kind}
    {#if text.length > MOST_SHOWN}The first {count(MOST_SHOWN, 'character')} are shown.{/if}
    {#if excerpt?.isCut}Only its start was loaded. Select it alone in SQL for up to 8 MB.{/if}
  </p>
  {#if value}<pre class="listing">{#each pieces as piece, at (at)}{piece}<wbr />{/each}</pre>{/if}
  {#snippet actions()}
    <Button disabled={!value} onclick={() => app.copy(text, excerpt?.isCut ? 'the start of the value' : 'the value')}>
      {excerpt?.isCut ? 'Copy the start' : 'Copy'}
    </Button>
    <Button kind="primary" type="submit">Close</Button>
  {/snippet}
</Modal>
