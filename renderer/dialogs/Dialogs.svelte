<script lang="ts">
  import { useApp } from '../state/app.svelte.ts';
  import AddSite from './add/AddSite.svelte';
  import AskPath from './AskPath.svelte';
  import ExportSite from './ExportSite.svelte';
  import ImportSites from './ImportSites.svelte';
  import Palette from './Palette.svelte';
  import ShareSite from './ShareSite.svelte';

  const app = useApp();

  function onclose(): void {
    app.dialog = undefined;
  }
</script>

<!-- A keyed list, so that a dialog keeps its own values while it closes. -->
{#each app.dialog ? [app.dialog] : [] as dialog (dialog)}
  {#if dialog.is === 'add'}<AddSite folder={dialog.folder} {onclose} />
  {:else if dialog.is === 'path'}<AskPath question={dialog} answer={dialog.answer} {onclose} />
  {:else if dialog.is === 'import'}<ImportSites file={dialog.file} {onclose} />
  {:else if dialog.is === 'export'}<ExportSite name={dialog.site} {onclose} />
  {:else if dialog.is === 'share'}<ShareSite name={dialog.site} {onclose} />
  {:else}<Palette {onclose} />{/if}
{/each}
