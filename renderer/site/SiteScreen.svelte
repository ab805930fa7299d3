<script lang="ts">
  import { Tabs } from 'bits-ui';
  import type { Site } from '../../core/control/api.ts';
  import Database from '../database/Database.svelte';
  import Configuration from '../editor/Configuration.svelte';
  import Problems from '../failure/Problems.svelte';
  import ErrorLog from '../log/ErrorLog.svelte';
  import Requests from '../requests/Requests.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import { SITE_TABS, type SiteTab } from '../state/navigation.svelte.ts';
  import SiteForm from './SiteForm.svelte';
  import SiteHeader from './SiteHeader.svelte';
  import { tabsOf } from './tabs.ts';

  const { site, tab: wanted }: { site: Site; tab: SiteTab } = $props();
  const { navigation } = useApp();
  const tabs = $derived(tabsOf(site));
  const tab = $derived(tabs.includes(wanted) ? wanted : 'Settings');

  const select = (value: string): void =>
    navigation.goToSite(
      site.name,
      SITE_TABS.find((other) => other === value),
    );

  /** Arrow keys select as they move. A dialog that gives the focus back to the last tab must not. */
  function onfocus({ relatedTarget }: FocusEvent, value: SiteTab): void {
    if (relatedTarget instanceof Element && relatedTarget.matches('[role="tab"]')) select(value);
  }
</script>

<SiteHeader {site} />
<Tabs.Root class="pane" activationMode="manual" bind:value={() => tab, select}>
  <div class="tabs">
    <Tabs.List aria-label="Site">
      {#each tabs as value (value)}<Tabs.Trigger {value} onfocus={(event) => onfocus(event, value)}>
          {value}
        </Tabs.Trigger>{/each}
    </Tabs.List>
  </div>
  <!-- The editor lists the problems itself, as they are in the unsaved text. -->
  {#if tab !== 'Configuration'}<Problems problems={site.problems} label="Site problems" editable />{/if}
  <Tabs.Content class="pane" value={tab} tabindex={-1}>
    {#if tab === 'Settings'}<SiteForm {site} />
    {:else if tab === 'Configuration'}<Configuration {site} />
    {:else if tab === 'Requests'}<Requests {site} />
    {:else if tab === 'Database'}<Database {site} />
    {:else}<ErrorLog {site} />{/if}
  </Tabs.Content>
</Tabs.Root>

<style>
  .tabs {
    flex: none;
    padding: 0 8px;
    box-shadow: inset 0 -1px var(--line);
  }

  .tabs :global(button) {
    height: 32px;
    padding: 0 8px 2px;
    margin-right: 4px;
    border-bottom: 2px solid transparent;
    outline-offset: -2px;
    color: var(--muted);
    font-weight: 500;
  }

  .tabs :global(button:hover) {
    color: var(--text);
  }

  .tabs :global([aria-selected='true']) {
    border-color: var(--accent);
    color: var(--text);
  }
</style>
