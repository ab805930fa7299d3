import { Editor } from '../workspace/editor.ts';
import { ErrorLogs } from '../workspace/logs/error-logs.ts';
import { SiteList } from '../workspace/sites/site-list.ts';
import { Workspace } from '../workspace/workspace.ts';
import type { Controller } from './api.ts';
import { CALLS, EVENTS, type CallInput, type CallName } from './calls/table.ts';
import { apiOver } from './client.ts';

export interface LocalControl extends Controller {
  readonly sites: SiteList;
  close(): Promise<void>;
}

/** Opens a workspace in this process, without hosting it: nothing listens, and nothing is watched. */
export const openLocal = (home: string, packageRoot: string): Promise<LocalControl> =>
  controlOver(new Workspace(home, packageRoot));

export async function controlOver(workspace: Workspace, onShutDown?: () => void): Promise<LocalControl> {
  await workspace.prepare();
  const sites = new SiteList(workspace);
  const parts = { workspace, sites, editor: new Editor(workspace, sites), logs: new ErrorLogs(workspace), onShutDown };
  const run = <Name extends CallName>(name: Name, params: CallInput<Name>): Promise<unknown> =>
    CALLS[name].run(parts, params);
  return {
    sites,
    api: apiOver(run),
    subscribe: (event, listener) => EVENTS[event](parts).subscribe(listener),
    async close() {
      await parts.logs.close();
      await workspace.close();
    },
  };
}
