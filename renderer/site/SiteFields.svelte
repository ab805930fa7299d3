<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import type { SiteSettings } from '../../core/control/api.ts';
  import LevelSelect from '../log/LevelSelect.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Group from '../ui/Group.svelte';
  import Select from '../ui/Select.svelte';
  import Setting from '../ui/Setting.svelte';
  import Switch from '../ui/Switch.svelte';
  import AliasesInput from './AliasesInput.svelte';
  import HostFields from './HostFields.svelte';
  import ProxiedPaths from './ProxiedPaths.svelte';
  import type { SetField } from './set-field.ts';
  import TrustOffer from './TrustOffer.svelte';

  interface Props {
    settings: SiteSettings;
    /** The field that a failure names. */
    invalid: string | undefined;
    set: SetField;
  }

  const { settings, invalid, set }: Props = $props();
  const app = useApp();
  const php = new Query(() => app.control.call('listPhpVersions'));
  const defaultPhp = $derived(php.value?.find(({ isDefault }) => isDefault));
  const phpOptions = $derived([
    { value: '', label: defaultPhp ? `Default (${defaultPhp.version})` : 'Default' },
    ...(php.value ?? []).map(({ program, version }) => ({ value: program, label: `${version} (${program})` })),
  ]);
  const OVERRIDES = ['All', 'None', 'FileInfo', 'FileInfo Indexes', 'AuthConfig FileInfo Indexes Limit'];

  async function chooseRoot(): Promise<void> {
    const folder = await app.choosePath({ kind: 'folder', title: 'Choose the document root' });
    if (folder) set('documentRoot', folder);
  }
</script>

{#snippet toggle(key: 'enabled' | 'https' | 'listings' | 'liveReload', label: string, help: string)}
  <Setting {label} {help}>
    {#snippet children(id)}<Switch {id} checked={settings[key]} onchange={(on) => set(key, on)} />{/snippet}
  </Setting>
{/snippet}

{#snippet text(id: string, key: 'serverName' | 'documentRoot')}
  <input
    {id}
    class="input mono"
    type="text"
    spellcheck="false"
    title={settings[key]}
    aria-invalid={invalid === key}
    bind:value={() => settings[key], (value) => set(key, value)}
  />
{/snippet}

<div class="sheet">
  <Group title="Address">
    {@render toggle('enabled', 'Serve this site', 'Switched off, it keeps its settings and stops answering.')}
    <Setting label="Host name" help="Names that end in .localhost need no set-up.">
      {#snippet children(id)}{@render text(id, 'serverName')}{/snippet}
    </Setting>
    <Setting label="Other names" help="Separate them with spaces.">
      {#snippet children(id)}
        <AliasesInput
          {id}
          aliases={settings.aliases}
          invalid={invalid === 'aliases'}
          onchange={(aliases) => set('aliases', aliases)}
        />
      {/snippet}
    </Setting>
    {@render toggle('https', 'HTTPS', 'With a certificate from Roost’s own authority.')}
  </Group>
  {#if settings.https}<TrustOffer />{/if}

  <Group title="Files">
    <Setting label="Document root" help="The folder that URLs start from.">
      {#if app.desktop}<Button icon={FolderOpen} onclick={() => app.attempt(chooseRoot)}>Choose…</Button>{/if}
      {#snippet below(id)}{@render text(id, 'documentRoot')}{/snippet}
    </Setting>
    <Setting label="AllowOverride" help="What .htaccess files may change. Match your host.">
      {#snippet children(id)}
        <Select
          {id}
          options={OVERRIDES.map((value) => ({ value, label: value }))}
          value={settings.allowOverride}
          onchange={(value) => set('allowOverride', value)}
        />
      {/snippet}
    </Setting>
    {@render toggle('listings', 'Folder listings', 'List the files of a folder that has no index page.')}
  </Group>

  <HostFields {settings} {invalid} {set} />

  <Group title="Development">
    <Setting label="PHP version">
      {#snippet children(id)}
        <Select {id} options={phpOptions} value={settings.php} onchange={(value) => set('php', value)} />
      {/snippet}
    </Setting>
    {@render toggle('liveReload', 'Live reload', 'Refresh the browser when a file is saved.')}
    <ProxiedPaths proxies={settings.proxies} onchange={(proxies) => set('proxies', proxies)} />
    <Setting label="LogLevel" help="How much this site records in the error log.">
      {#snippet children(id)}
        <LevelSelect
          {id}
          none="Same as the server"
          value={settings.logLevel}
          onchange={(level) => set('logLevel', level)}
        />
      {/snippet}
    </Setting>
  </Group>
</div>
