<script lang="ts">
  import type { Snippet } from 'svelte';

  let { checked = $bindable(), children }: { checked: boolean; children: Snippet } = $props();
</script>

<label class="row"><input type="checkbox" bind:checked />{@render children()}</label>

<style>
  input {
    margin: 0;
    accent-color: var(--accent-fill);
  }
</style>
