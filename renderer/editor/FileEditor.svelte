<script lang="ts">
  import { untrack } from 'svelte';
  import type { ConfigFileEntry } from '../../core/control/api.ts';
  import Answer from '../failure/Answer.svelte';
  import FailureNotice from '../failure/FailureNotice.svelte';
  import Problems from '../failure/Problems.svelte';
  import { count } from '../format/quantity.ts';
  import { commandKey, shortcut } from '../format/shortcut.ts';
  import { useApp } from '../state/app.svelte.ts';
  import Button from '../ui/Button.svelte';
  import Notice from '../ui/Notice.svelte';
  import Code from './Code.svelte';
  import { OpenFile } from './open-file.svelte.ts';

  const { entry }: { entry: ConfigFileEntry } = $props();
  const app = useApp();
  const path = untrack(() => entry.path);
  const file = new OpenFile(app, path);
  const refusal = $derived(file.saving.failure);
  // The reason for a refused save stands first, and not a second time in the list.
  const problems = $derived((file.problems.value ?? []).filter(({ message }) => message !== refusal?.message));
  const underlined = $derived((file.problems.value ?? []).filter((problem) => (problem.file ?? path) === path));
  const verdict = $derived(file.problems.value?.length ? count(file.problems.value.length, 'problem') : 'No problems');

  function onkeydown(event: KeyboardEvent): void {
    if (commandKey(event) !== 's') return;
    event.preventDefault();
    void file.save();
  }
</script>

<svelte:window {onkeydown} />

<Answer query={file.disk}>
  {#snippet children(disk)}
    {#if file.conflicts}
      <Notice tone="warn" flush>
        This file changed on disk while you were editing it.
        {#snippet actions()}
          <Button onclick={() => file.discard()}>Load theirs</Button>
          <Button onclick={() => file.save(disk.version)}>Save mine over it</Button>
        {/snippet}
      </Notice>
    {:else if !entry.exists}
      <Notice tone="info" flush>This file doesn’t exist yet. Saving creates it in your project.</Notice>
    {/if}
    <Code
      label={entry.label}
      text={file.text}
      isHtaccess={entry.kind === 'htaccess'}
      isApache={!entry.path.endsWith('.user.ini')}
      problems={underlined}
      place={app.navigation.place}
      onchange={(text) => file.edit(text)}
      oncompleting={(open) => (file.completing = open)}
    />
    {#if refusal?.code !== 'stale-write'}
      <FailureNotice failure={refusal} lead="Not saved." flush onfixed={() => file.save()} />
    {/if}
    <FailureNotice failure={file.problems.failure} lead="Not checked." flush />
    <Problems {problems} label="Problems in this file" />
    <div class="toolbar">
      <span class="grow clip muted small" role="status" aria-label="File">
        {[
          file.draft ? 'Unsaved' : entry.exists && 'Saved',
          file.problems.value && verdict,
          disk.encoding,
          disk.lineEnds,
        ]
          .filter(Boolean)
          .join(' · ')}
      </span>
      <Button disabled={!file.draft} onclick={() => file.discard()}>Revert</Button>
      <Button
        kind="primary"
        disabled={!file.draft}
        title="Save and apply ({shortcut('S')})"
        onclick={() => file.save()}
      >
        Save
      </Button>
    </div>
  {/snippet}
</Answer>

<style>
  .toolbar {
    border-top: 1px solid var(--line);
    border-bottom: 0;
  }
</style>
