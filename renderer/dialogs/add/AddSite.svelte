<script lang="ts">
  import type { Place } from '../../../core/control/api.ts';
  import Answer from '../../failure/Answer.svelte';
  import FailureNotice from '../../failure/FailureNotice.svelte';
  import { relativeTo } from '../../format/path.ts';
  import { useApp } from '../../state/app.svelte.ts';
  import { Attempt } from '../../state/attempt.svelte.ts';
  import { addSite, showNewSite } from '../../state/commands.ts';
  import Button from '../../ui/Button.svelte';
  import Modal from '../../ui/Modal.svelte';
  import Notice from '../../ui/Notice.svelte';
  import DatabaseOffer from './DatabaseOffer.svelte';
  import { NewSite } from './new-site.svelte.ts';

  const { folder, onclose }: { folder: string; onclose: () => void } = $props();
  const app = useApp();
  // svelte-ignore state_referenced_locally
  const site = new NewSite(app, folder);
  const { proposal, chosen } = site;
  const adding = new Attempt();
  const label = ({ file = '', line }: Place): string => `${relativeTo(folder, file) ?? file}:${line ?? 1}`;

  async function show(name: string): Promise<void> {
    await showNewSite(app, name);
    if (app.dialog?.is === 'add') onclose();
  }

  const add = async (): Promise<void> => show(await site.add());

  function close(): void {
    const { added } = site;
    if (added === undefined) onclose();
    else if (site.isImporting) app.attempt(() => app.control.call('cancelImport', { site: added }));
    else app.attempt(() => show(added));
  }
</script>

<Modal title="Add a site" wide onclose={close} onsubmit={() => void adding.run(add)}>
  <p class="mono muted wrap">{folder}</p>
  <Answer query={proposal} flush={false}>
    {#snippet children({ kind, reason, existingSite, proxies, fallback })}
      <Notice tone="info">
        <strong>{kind}.</strong>
        {reason}
        {#each proxies as { path, target } (path)}<p><code>{path}</code> goes to <code>{target}</code>.</p>{/each}
        {#if fallback}<p>Deep links get <code>{fallback}</code>.</p>{/if}
        {#each site.report?.findings ?? [] as { setting, text, places } (setting)}
          <p>{text} <span class="place mono">{places.map(label).join(', ')}</span></p>
        {/each}
      </Notice>
      {#each site.report?.warnings ?? [] as warning, index (index)}
        <Notice tone="warn">{warning.message} <span class="place mono">{label(warning)}</span></Notice>
      {/each}
      {#if existingSite}
        <Notice tone="warn">
          The site {existingSite} already serves this folder.
          {#snippet actions()}<Button onclick={() => show(existingSite)}>Show it</Button>{/snippet}
        </Notice>
      {/if}
      <div class="names">
        <div class="field">
          <label for="new-site-name">Name</label>
          <span class="row">
            <input
              id="new-site-name"
              class="input grow"
              type="text"
              spellcheck="false"
              required
              aria-invalid={adding.failure?.field === 'name'}
              disabled={site.added !== undefined}
              bind:value={() => site.name, (name) => (chosen.name = name)}
              {@attach (input) => input.focus()}
            />
            <span class="mono muted">.localhost</span>
          </span>
        </div>
        <label class="field">
          Document root
          <input
            class="input mono"
            type="text"
            spellcheck="false"
            title={site.documentRoot}
            aria-invalid={adding.failure?.field === 'documentRoot'}
            disabled={site.added !== undefined}
            bind:value={() => site.documentRoot, (root) => (chosen.documentRoot = root)}
          />
        </label>
      </div>
      {#if site.report?.database}
        <DatabaseOffer
          name={site.report.database.name}
          wanted={site.wantsDatabase}
          dump={site.dump}
          obstacle={site.server.value?.failure}
          isHidden={site.report.hiddenDumps.length > 0}
          invalid={adding.failure?.field === 'dump'}
          onwanted={(wanted) => (chosen.wantsDatabase = wanted)}
          ondump={(dump) => (chosen.dump = dump)}
        />
      {/if}
      {#if adding.failure && !adding.busy}
        <div {@attach (notice) => notice.scrollIntoView({ block: 'nearest' })}>
          <FailureNotice
            failure={adding.failure}
            lead={site.added === undefined ? undefined : 'The site is added, but nothing was imported.'}
            onfixed={() => adding.run(add)}
          />
        </div>
      {/if}
    {/snippet}
  </Answer>
  {#snippet actions()}
    {#if site.isImporting}
      <progress
        class="grow"
        aria-label="Import"
        max={site.progress?.totalBytes}
        {...site.progress && { value: site.progress.bytes }}
      ></progress>
      <span class="muted">{site.progress ? 'Importing…' : 'Starting the database…'}</span>
    {/if}
    <Button onclick={close}>{site.added === undefined || adding.busy ? 'Cancel' : 'Close'}</Button>
    {#if proposal.failure}
      <Button kind="primary" onclick={() => addSite(app)}>Choose another folder…</Button>
    {:else}
      <Button kind="primary" type="submit" disabled={!site.isReady || site.isImporting}>
        {site.added === undefined || adding.busy ? 'Add site' : 'Try again'}
      </Button>
    {/if}
  {/snippet}
</Modal>

<style>
  .names {
    display: grid;
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
    gap: 16px;
  }

  .place {
    display: inline-block;
  }

  progress {
    accent-color: var(--accent);
  }
</style>
