<!-- The redirects that a browser follows, and what it finds at their end. -->
<script lang="ts">
  import type { Explanation } from '../../core/control/api.ts';
  import PlaceLink from '../failure/PlaceLink.svelte';
  import Status from './Status.svelte';

  const { redirects, finalAnswer }: Pick<Explanation, 'redirects' | 'finalAnswer'> = $props();
</script>

<div>
  <h3>A browser follows</h3>
  <ol aria-label="Redirects">
    {#each redirects as redirect, index (index)}
      <li>
        <Status status={redirect.status} />
        <div class="grow">
          <p class="mono wrap">{redirect.url}</p>
          <PlaceLink place={redirect} />
        </div>
      </li>
    {/each}
    {#if finalAnswer === 'script'}
      <li class="muted">A script or a backend answers there.</li>
    {:else if finalAnswer !== undefined}
      <li><Status status={finalAnswer} /><span class="muted">is the answer there.</span></li>
    {/if}
  </ol>
</div>

<style>
  h3 {
    font-size: inherit;
  }

  li {
    display: flex;
    align-items: baseline;
    gap: 8px;
    padding-top: 4px;
  }
</style>
