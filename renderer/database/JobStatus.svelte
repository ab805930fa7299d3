<!-- The work that is under way, or how the last ended. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import FailureNotice from '../failure/FailureNotice.svelte';
  import { size } from '../format/quantity.ts';
  import type { DatabaseTab } from '../state/database-tab.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Notice from '../ui/Notice.svelte';

  const { tab }: { tab: DatabaseTab } = $props();
  const { job, result } = $derived(tab);

  function dismiss(): void {
    tab.result = undefined;
  }
</script>

{#if job}
  {@const { label, progress, cancel } = job}
  <div class="toolbar">
    <span class="label clip" role="status" title={label}>{label}</span>
    <span class="grow clip mono muted">{progress?.table}</span>
    {#if progress}
      <span class="figure muted small">{size(progress.bytes)} of {size(progress.totalBytes)}</span>
      <progress aria-label={label} value={progress.bytes} max={Math.max(progress.totalBytes, 1)}></progress>
    {:else}
      <progress aria-label={label}></progress>
    {/if}
    {#if cancel}<Button onclick={cancel}>Cancel</Button>{/if}
  </div>
{:else if result}
  <section aria-label="Result">
    {#if 'text' in result}
      <Notice tone="info" flush>
        {result.text}
        {#each result.notes ?? [] as note, at (at)}<p class="small">{note}</p>{/each}
        {#snippet actions()}<Button kind="quiet" icon={X} label="Dismiss" onclick={dismiss} />{/snippet}
      </Notice>
    {:else if result.failure.choices && result.choose}
      {@const { choose } = result}
      <Notice tone="warn" flush>
        The dump holds several databases. Which one is this site’s?
        <div class="choices row">
          {#each result.failure.choices as choice (choice)}<Button onclick={() => choose(choice)}>
              {choice}
            </Button>{/each}
        </div>
        {#snippet actions()}<Button kind="quiet" icon={X} label="Dismiss" onclick={dismiss} />{/snippet}
      </Notice>
    {:else}
      <FailureNotice failure={result.failure} lead={result.lead} flush ondismiss={dismiss} />
    {/if}
  </section>
{/if}

<style>
  .toolbar {
    min-height: 45px;
    background: var(--panel);
  }

  .label {
    max-width: 40%;
    font-weight: 500;
  }

  .figure {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  progress {
    flex: none;
    width: 140px;
    accent-color: var(--accent-fill);
  }

  section {
    flex: none;
    max-height: 24vh;
    overflow-y: auto;
  }

  p {
    margin-top: 4px;
  }

  .choices {
    flex-wrap: wrap;
    margin-top: 8px;
  }
</style>
