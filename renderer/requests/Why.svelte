<!-- Why a past request got its answer, or why a URL would. -->
<script lang="ts">
  import type { RequestEntry } from '../../core/control/api.ts';
  import Answer from '../failure/Answer.svelte';
  import PlaceLink from '../failure/PlaceLink.svelte';
  import { abridge } from '../format/path.ts';
  import { clock, duration, size } from '../format/quantity.ts';
  import { useApp } from '../state/app.svelte.ts';
  import { applyFix } from '../state/commands.ts';
  import { Query } from '../state/query.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Notice from '../ui/Notice.svelte';
  import Chain from './Chain.svelte';
  import Headers from './Headers.svelte';
  import Steps from './Steps.svelte';

  const { subject }: { subject: RequestEntry | { method: string; url: string } } = $props();
  const app = useApp();
  const past = $derived('id' in subject ? subject : undefined);
  const explanation = new Query(() =>
    past ? app.watch('explainRequest', { id: past.id }) : app.watch('explainUrl', subject),
  );
  const folder = $derived(app.workspace.site(past?.site ?? app.navigation.siteName)?.folder);
  const heldBack = $derived(past?.responseHeaders.find(([name]) => name === 'Roost-Held-Back')?.[1]);
  const status = $derived(past?.status ?? (explanation.value?.reachesScript ? undefined : explanation.value?.status));
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section class="scroll stack" aria-label="Explanation" tabindex="0">
  <div>
    <h2>{status ? `Why ${status}?` : 'What happens?'}</h2>
    <p class="mono wrap">{subject.method} {subject.url}</p>
    <p class="muted small">
      {past
        ? [clock(past.time), duration(past.milliseconds), size(past.bytes), `from ${past.client}`].join(' · ')
        : 'Traced without running a script or calling a backend.'}
    </p>
  </div>
  {#if heldBack}
    <Notice tone="info">The browser got a page that says why, instead of this redirect: {heldBack}</Notice>
  {/if}
  <Answer query={explanation} flush={false}>
    {#snippet children({ status: statusNow, cause, redirects, finalAnswer, steps, changedSince, reachesScript })}
      {#if changedSince.length > 0}
        <Notice tone="info">
          Changed since this request: {changedSince.map((file) => app.workspace.shorten(file)).join(', ')}.
          {#if statusNow !== status && !reachesScript}It would get {statusNow} now, by these steps.{/if}
        </Notice>
      {/if}
      {#if cause}
        <Notice tone={statusNow >= 500 ? 'bad' : 'warn'}>
          <p>{abridge(cause.text, folder)}</p>
          <PlaceLink place={cause} />
          {#snippet actions()}
            {#if cause.fix}
              {@const { fix } = cause}
              <Button onclick={() => app.attempt(() => applyFix(app, fix))}>{fix.label}</Button>
            {:else if cause.file}
              <Button onclick={() => app.edit(cause)}>Edit</Button>
            {/if}
          {/snippet}
        </Notice>
      {:else if reachesScript}
        <Notice tone="info">A script or a backend gives the answer. These steps lead up to it.</Notice>
      {/if}
      {#if redirects.length > 0}<Chain {redirects} {finalAnswer} />{/if}
      <Steps {steps} {folder} />
    {/snippet}
  </Answer>
  {#if past}
    <Headers title="Response headers" headers={past.responseHeaders} />
    <Headers title="Request headers" headers={past.requestHeaders} />
  {/if}
</section>

<style>
  section {
    padding: 12px 16px 16px;
  }

  h2 {
    font-size: 15px;
    line-height: 24px;
  }
</style>
