<script lang="ts">
  import { untrack } from 'svelte';
  import type { Confirmation } from '../state/database-tab.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import Modal from '../ui/Modal.svelte';

  const { question, onclose }: { question: Confirmation; onclose: () => void } = $props();
  let snapshot = $state(untrack(() => question.snapshot ?? false));

  function onsubmit(): void {
    question.run(snapshot);
    onclose();
  }
</script>

<Modal title={question.title} {onclose} {onsubmit}>
  <p class="wrap">{question.text}</p>
  {#if question.listing}<pre class="listing">{question.listing}</pre>{/if}
  {#if question.snapshot !== undefined}<Checkbox bind:checked={snapshot}>Take a snapshot first</Checkbox>{/if}
  {#snippet actions()}
    <Button onclick={onclose}>Cancel</Button>
    <Button kind="primary" type="submit">{question.verb}</Button>
  {/snippet}
</Modal>
