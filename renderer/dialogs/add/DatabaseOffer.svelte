<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import type { Failure } from '../../../core/control/api.ts';
  import { useApp } from '../../state/app.svelte.ts';
  import Button from '../../ui/Button.svelte';
  import Switch from '../../ui/Switch.svelte';

  interface Props {
    /** The project's own name for it. */
    name: string;
    wanted: boolean;
    dump: string;
    /** Why this machine can't have one. */
    obstacle: Failure | undefined;
    isHidden: boolean;
    invalid: boolean;
    onwanted: (wanted: boolean) => void;
    ondump: (dump: string) => void;
  }

  const { name, wanted, dump, obstacle, isHidden, invalid, onwanted, ondump }: Props = $props();
  const app = useApp();
  const id = $props.id();

  async function choose(): Promise<void> {
    const file = await app.choosePath({ kind: 'file', title: 'Choose a SQL dump' });
    if (file) ondump(file);
  }
</script>

<div class="field">
  <span class="row">
    <label class="grow wrap" for={id}>
      Give it a database{#if name}&nbsp;<span class="mono muted">{name}</span>{/if}
    </label>
    <Switch {id} checked={wanted} disabled={!!obstacle} onchange={onwanted} />
  </span>
  {#if obstacle}
    <p class="note muted small wrap">{obstacle.message}</p>
  {:else if wanted}
    <span class="row">
      <input
        class="input mono grow"
        type="text"
        spellcheck="false"
        aria-label="Dump to import"
        aria-invalid={invalid}
        placeholder="A dump to import, or nothing"
        title={dump}
        bind:value={() => dump, ondump}
      />
      {#if app.desktop}<Button icon={FolderOpen} onclick={() => app.attempt(choose)}>Choose…</Button>{/if}
    </span>
  {/if}
  {#if isHidden}
    <p class="note muted small">A dump lies in the document root. Roost won’t serve it, but your host would.</p>
  {/if}
</div>

<style>
  .note {
    font-weight: 400;
    white-space: pre-line;
  }
</style>
