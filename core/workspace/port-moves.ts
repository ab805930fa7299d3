// Moves the workspace to another port, in every file that names the old one.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import type { Bytes } from '../text/bytes.ts';
import { readContent, readDocument, rewrite, type FileChange } from './files/document.ts';
import { replacePorts } from './main-file.ts';
import type { ServerState } from './model/state.ts';
import { nextFreePort } from './ports.ts';
import { DEFAULT_CERTIFICATE } from './templates.ts';
import type { Workspace } from './workspace.ts';

/** httpd.conf, and any site's file that writes a port out. */
export async function portChanges(
  workspace: Workspace,
  moves: ReadonlyMap<number, number>,
  edit = (source: Bytes): Bytes => source,
): Promise<FileChange[]> {
  const main = await readDocument(workspace.layout.mainFile);
  const source = replacePorts(main.source, moves);
  const changes = [rewrite(main, edit(source))];
  if (source === main.source) return changes;
  for (const { configFile } of await workspace.sites()) {
    const site = await readDocument(configFile);
    changes.push(rewrite(site, replacePorts(site.source, moves)));
  }
  return changes;
}

export const movePort = (workspace: Workspace, from: number, to: number): Promise<void> =>
  workspace.change(() => portChanges(workspace, new Map([[from, to]])));

/** A command may have made the workspace long before its first start, so the port that it chose can still move. */
export async function startOnFreePort(workspace: Workspace): Promise<ServerState> {
  const { untriedPort } = workspace.layout;
  const fix = (await workspace.start()).failure?.fix;
  const untried = await readContent(untriedPort);
  if (fix?.kind === 'use-port' && untried?.toString() === String(fix.from)) {
    // No window is listening yet.
    const unsubscribe = workspace.addressesKept.subscribe((kept) => {
      for (const { message } of kept) workspace.notify({ severity: 'warning', message });
    });
    await movePort(workspace, fix.from, fix.to).finally(unsubscribe);
  }
  if (untried && workspace.state.status === 'running') await rm(untriedPort, { force: true });
  return workspace.state;
}

/** The HTTPS port opens with the first site that uses it, and another program may have taken it by then. */
export async function settleHttpsPort(workspace: Workspace): Promise<void> {
  if (existsSync(path.join(workspace.layout.certs, `${DEFAULT_CERTIFICATE}.crt`))) return;
  const { httpPort, httpsPort } = (await workspace.surroundings()).main;
  await movePort(workspace, httpsPort, await nextFreePort(httpsPort, [httpPort]));
}
