<script lang="ts">
  import type { HostSettings } from '../../core/control/api.ts';
  import Group from '../ui/Group.svelte';
  import Select from '../ui/Select.svelte';
  import Setting from '../ui/Setting.svelte';
  import Switch from '../ui/Switch.svelte';
  import type { SetField } from './set-field.ts';

  const { settings, invalid, set }: { settings: HostSettings; invalid: string | undefined; set: SetField } = $props();
  const PHP_KINDS = [
    { value: '', label: 'I don’t know' },
    { value: 'fpm', label: 'PHP-FPM' },
    { value: 'module', label: 'Apache module' },
  ] as const;
</script>

{#snippet text(key: 'liveUrl' | 'liveFolder', label: string, help: string, placeholder: string)}
  <Setting {label} {help}>
    {#snippet children(id)}
      <input
        {id}
        {placeholder}
        class="input mono"
        type="text"
        spellcheck="false"
        title={settings[key]}
        aria-invalid={invalid === key}
        bind:value={() => settings[key], (value) => set(key, value)}
      />
    {/snippet}
  </Setting>
{/snippet}

<Group title="Your host">
  {@render text(
    'liveUrl',
    'Live address',
    'Roost stands in for it, and never contacts it.',
    'https://www.example.com/',
  )}
  {#if settings.liveUrl || settings.liveFiles}
    <Setting
      label="Missing files from the live site"
      help="Your browser fetches images, fonts and media that this copy lacks."
    >
      {#snippet children(id)}<Switch
          {id}
          checked={settings.liveFiles}
          onchange={(on) => set('liveFiles', on)}
        />{/snippet}
    </Setting>
  {/if}
  {@render text('liveFolder', 'Live folder', 'The document root’s path on the host.', '/home/account/public_html')}
  <Setting label="How it runs PHP" help="Most shared hosts have PHP-FPM.">
    {#snippet children(id)}
      <Select {id} options={PHP_KINDS} value={settings.hostPhp} onchange={(value) => set('hostPhp', value)} />
    {/snippet}
  </Setting>
</Group>
