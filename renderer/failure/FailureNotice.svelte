<!-- What went wrong, where, and the fix as a button. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Failure, Problem } from '../../core/control/api.ts';
  import { isEditable } from '../format/path.ts';
  import { useApp } from '../state/app.svelte.ts';
  import { Attempt } from '../state/attempt.svelte.ts';
  import { applyFix } from '../state/commands.ts';
  import Button from '../ui/Button.svelte';
  import Notice from '../ui/Notice.svelte';
  import PlaceLink from './PlaceLink.svelte';

  interface Props {
    failure: Failure | Problem | undefined;
    /** What the failure means for the user, such as "Not saved." */
    lead?: string;
    flush?: boolean;
    /** Offers to open the line at fault, where there is no fix. */
    editable?: boolean;
    onfixed?: () => void;
    ondismiss?: () => void;
  }

  const { failure, lead, flush, editable, onfixed, ondismiss }: Props = $props();
  const app = useApp();
  const fixing = new Attempt();

  async function fix(): Promise<void> {
    if (failure?.fix && (await applyFix(app, failure.fix))) onfixed?.();
  }
</script>

{#if failure}
  <Notice tone={'severity' in failure && failure.severity === 'warning' ? 'warn' : 'bad'} {flush}>
    {#if lead}<strong>{lead}</strong>{/if}
    {failure.message}
    <PlaceLink place={failure} />
    {#if fixing.failure}<p><strong>The fix failed.</strong> {fixing.failure.message}</p>{/if}
    {#snippet actions()}
      {#if failure.fix}
        <Button disabled={fixing.busy} onclick={() => fixing.run(fix)}>{failure.fix.label}</Button>
      {:else if editable && failure.file && isEditable(failure.file)}
        <Button onclick={() => app.edit(failure)}>Edit</Button>
      {/if}
      {#if ondismiss}<Button kind="quiet" icon={X} label="Dismiss" onclick={ondismiss} />{/if}
    {/snippet}
  </Notice>
{/if}
