<!-- The whole window takes a dropped folder, or a dump for the site that it shows. -->
<script lang="ts">
  import Database from '@lucide/svelte/icons/database';
  import FolderPlus from '@lucide/svelte/icons/folder-plus';
  import { offerDump } from '../database/actions.ts';
  import { tabsOf } from '../site/tabs.ts';
  import { useApp } from '../state/app.svelte.ts';
  import { addSite } from '../state/commands.ts';
  import Empty from '../ui/Empty.svelte';

  const app = useApp();
  let over = $state(false);
  const screen = $derived(app.navigation.screen);
  const site = $derived(app.workspace.site(app.navigation.siteName));
  const wantsDump = $derived(site && tabsOf(site).includes('Database') && 'tab' in screen && screen.tab === 'Database');

  /** On the Database tab, any file is taken for one: the import goes by its content. */
  function isDump(file: File, item: DataTransferItem | undefined): boolean {
    if (item?.webkitGetAsEntry()?.isDirectory) return false;
    return wantsDump || /\.sql(?:\.gz|\.zip)?$/i.test(file.name);
  }

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    over = true;
  }

  function ondrop(event: DragEvent): void {
    over = false;
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    // A browser keeps the path to itself, so there a dump is read, and the user is asked for a folder.
    const path = app.desktop?.pathOf(file);
    const item = [...event.dataTransfer.items].find(({ kind }) => kind === 'file');
    if (!isDump(file, item)) {
      if (path) app.dialog = { is: 'add', folder: path };
      else addSite(app);
    } else if (site) offerDump(app, site.name, path || file);
    else app.toasts.show({ text: `To import ${file.name}, open the site that it is for, and drop it there.` });
  }
</script>

<svelte:window ondragenter={ondragover} {ondragover} {ondrop} />

{#if over}
  <div role="presentation" ondragleave={() => (over = false)}>
    {#if wantsDump}
      <Empty icon={Database} title="Drop to import a dump">
        Roost asks before it changes anything. A folder adds a site.
      </Empty>
    {:else}
      <Empty icon={FolderPlus} title="Drop to add a site">Roost shows what it finds before it adds anything.</Empty>
    {/if}
  </div>
{/if}

<style>
  div {
    position: fixed;
    z-index: 14;
    inset: 0;
    display: flex;
    outline: 2px dashed var(--accent);
    outline-offset: -12px;
    background: var(--selected);
  }

  div > :global(*) {
    pointer-events: none;
  }
</style>
