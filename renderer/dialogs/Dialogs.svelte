<script lang="ts">
  import Confirm from '../database/Confirm.svelte';
  import ImportDump from '../database/ImportDump.svelte';
  import ShowValue from '../database/rows/ShowValue.svelte';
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
  {:else if dialog.is === 'dump'}<ImportDump site={dialog.site} dump={dialog.dump} {onclose} />
  {:else if dialog.is === 'confirm'}<Confirm question={dialog.question} {onclose} />
  {:else if dialog.is === 'value'}<ShowValue column={dialog.column} value={dialog.value} {onclose} />
  {:else}<Palette {onclose} />{/if}
{/each}
