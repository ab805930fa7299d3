<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Answer from '../failure/Answer.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Group from '../ui/Group.svelte';
  import Notice from '../ui/Notice.svelte';

  const { site }: { site: string } = $props();
  const app = useApp();
  const FIELDS = [
    ['host', 'Host', 'the host'],
    ['port', 'Port', 'the port'],
    ['database', 'Database', 'the database’s name'],
    ['user', 'User', 'the user'],
    ['password', 'Password', 'the password'],
    ['url', 'URL', 'the URL'],
  ] as const;
  const isRunning = $derived(app.workspace.server.status === 'running');
  const details = new Query(() => app.watch('getDatabaseConnection', { site }));
</script>

<Answer query={details}>
  {#snippet children(connection)}
    {#if !isRunning}<Notice tone="warn" flush>The port is closed while Roost’s server is stopped.</Notice>{/if}
    <div class="scroll">
      <div class="sheet">
        <Group title="For a database client, or a backend in another language">
          {#each FIELDS as [key, label, what] (key)}
            {@const value = String(connection[key])}
            <div class="row">
              <span class="label">{label}</span>
              <code class="grow clip">{value.replace(connection.password, '••••••••')}</code>
              <Button kind="quiet" icon={Copy} label="Copy {what}" onclick={() => app.copy(value, what)} />
            </div>
          {/each}
        </Group>
        <p class="muted">The site’s own PHP needs none of this. It connects to localhost with any user and password.</p>
      </div>
    </div>
  {/snippet}
</Answer>

<style>
  .row {
    padding: 4px 4px 4px 12px;
  }

  .label {
    flex: none;
    width: 72px;
    font-weight: 500;
  }

  .sheet {
    gap: 12px;
  }
</style>
