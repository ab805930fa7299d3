<script lang="ts">
  import type { Place } from '../../core/control/api.ts';
  import { isEditable } from '../format/path.ts';
  import { useApp } from '../state/app.svelte.ts';

  const { place }: { place: Place } = $props();
  const app = useApp();
  const label = $derived(app.workspace.shorten(place.file ?? '') + (place.line ? `:${place.line}` : ''));
</script>

{#if place.file && !isEditable(place.file)}
  <span class="mono wrap" title={place.file}>{label}</span>
{:else if place.file}
  <button type="button" class="link mono wrap" title="Edit {place.file}" onclick={() => app.edit(place)}>
    {label}
  </button>
{/if}
