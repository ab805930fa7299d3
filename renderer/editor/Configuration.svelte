<script lang="ts">
  import type { ConfigFileEntry, Site } from '../../core/control/api.ts';
  import Answer from '../failure/Answer.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import FileEditor from './FileEditor.svelte';
  import FileList from './FileList.svelte';

  const { site }: { site?: Site } = $props();
  const app = useApp();
  const name = $derived(site?.name);
  const listed = new Query(() => app.watch('listFiles', { site: name }));
  const wanted = $derived(app.navigation.place.file);

  /** A link may lead to a file that the list lacks, such as an included one. */
  function withWanted(files: ConfigFileEntry[]): ConfigFileEntry[] {
    if (!wanted || files.some(({ path }) => path === wanted)) return files;
    const kind = /\.(?:htaccess|user\.ini)$/.test(wanted) ? 'htaccess' : 'main';
    return [...files, { path: wanted, label: app.workspace.shorten(wanted), kind, exists: true }];
  }
</script>

<Answer query={listed}>
  {#snippet children(known)}
    {@const files = withWanted(known)}
    {@const entry = files.find(({ path }) => path === wanted) ?? files[0]}
    {#if entry}
      <div class="split pane">
        <FileList {files} current={entry.path} problems={[...(site?.problems ?? []), ...app.workspace.problems]} />
        <div class="pane">
          {#key entry.path}<FileEditor {entry} />{/key}
        </div>
      </div>
    {/if}
  {/snippet}
</Answer>

<style>
  .split {
    flex-direction: row;
  }
</style>
