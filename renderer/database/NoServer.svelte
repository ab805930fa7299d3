<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import DatabaseZap from '@lucide/svelte/icons/database-zap';
  import type { DatabaseState, Failure } from '../../core/control/api.ts';
  import FailureNotice from '../failure/FailureNotice.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import { Attempt } from '../state/attempt.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Empty from '../ui/Empty.svelte';

  const { state, failure }: { state: DatabaseState; failure: Failure } = $props();
  const app = useApp();
  const naming = new Attempt();
  const isMissing = $derived(failure.code === 'no-database-server');
  const command = $derived(state.installCommand);

  async function name(program: string | undefined): Promise<void> {
    await app.control.call('setDatabaseProgram', { program });
    app.workspace.filesChanged();
  }

  async function choose(): Promise<void> {
    const program = await app.choosePath({ kind: 'file', title: 'Choose a mariadbd or mysqld' });
    if (program) await name(program);
  }
</script>

<FailureNotice failure={naming.failure ?? (isMissing ? undefined : failure)} flush />
<Empty icon={DatabaseZap} title={isMissing ? 'No database server on this machine' : 'The database can’t start'}>
  {#if !isMissing}
    Roost carries on by itself once there is a server that it can use.
  {:else}
    Roost runs the machine’s own MariaDB or MySQL.
    {command ? 'Install one with this command.' : 'Install your system’s package of MariaDB’s server.'}
    It needs no setting up, and Roost notices it by itself.
  {/if}
  {#snippet actions()}
    <div class="stack">
      {#if command}
        <div class="row">
          <pre class="listing">{command}</pre>
          <Button icon={Copy} label="Copy the command" onclick={() => app.copy(command, 'the command')} />
        </div>
      {/if}
      <div class="row">
        <Button onclick={() => naming.run(choose)}>Choose a server that you have…</Button>
        {#if state.namedProgram !== undefined}
          <Button onclick={() => naming.run(() => name(undefined))}>Let Roost choose</Button>
        {/if}
      </div>
    </div>
  {/snippet}
</Empty>

<style>
  .stack {
    align-items: center;
  }
</style>
