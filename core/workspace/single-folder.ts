// `roost serve`: one folder, from a configuration that exists only in memory. The server runs in the caller's thread,
// because there is no window to keep responsive, and starting a thread would delay the first answer.
import path from 'node:path';
import { sectionLines } from '../config/edit.ts';
import { MODULES } from '../modules/list.ts';
import { toBuffer, type Bytes } from '../text/bytes.ts';
import { fail } from './failure-error.ts';
import { layoutOf } from './layout.ts';
import type { RequestEntry } from './model/activity.ts';
import type { Problem } from './model/failure.ts';
import type { HostFinding } from './model/site.ts';
import { refuseUnusablePhp } from './php-choice.ts';
import { loopbackAddresses, nextFreePort, portFailure } from './ports.ts';
import { readProjectConfiguration } from './project/configuration.ts';
import { findHost } from './project/host/findings.ts';
import { productionWarnings } from './project/production.ts';
import { settingsFrom } from './sites/host-settings.ts';
import { directoryLines, hostDirectiveLines } from './sites/new-site.ts';
import { existingFolder, pathArgument, wordArgument } from './sites/values.ts';
import * as templates from './templates.ts';
import { Engine } from './thread/engine.ts';
import { RequestList } from './thread/request-list.ts';

export interface FolderSetup {
  readonly folder: string;
  /** The first free one from 8080, if not given. */
  readonly port?: number;
  readonly php?: string;
  readonly onRequest?: (entry: RequestEntry) => void;
}

export interface ServedFolder {
  readonly port: number;
  readonly findings: readonly HostFinding[];
  readonly warnings: readonly Problem[];
  stop(): Promise<void>;
}

/** With no ErrorLog line, errors go to standard error. */
function configurationFor(
  { folder, php }: FolderSetup,
  addresses: readonly string[],
  findings: readonly HostFinding[],
): Bytes[] {
  const site = [
    'ServerName localhost',
    'ServerAlias *.localhost 127.0.0.1 ::1 [::1]',
    `DocumentRoot ${pathArgument('folder', folder)}`,
    ...(php === undefined ? [] : [`RoostPhp ${wordArgument('php', php)}`]),
    ...hostDirectiveLines(settingsFrom(findings)),
    ...directoryLines(folder, true),
    ...templates.HIDDEN_FILES,
  ];
  return [
    ...MODULES.map(({ name }) => name)
      .filter(templates.isUsualModule)
      .map(templates.loadModuleLine),
    ...addresses.map((address) => `Listen ${address}`),
    'RoostShowCauses On',
    templates.DEFAULTS,
    templates.UNKNOWN_HOST_DEFINITION,
    ...sectionLines('VirtualHost', '*', templates.UNKNOWN_HOST),
    ...sectionLines('VirtualHost', '*', site),
  ];
}

export async function serveFolder(packageRoot: string, setup: FolderSetup): Promise<ServedFolder> {
  await existingFolder('folder', setup.folder);
  if (setup.php !== undefined) await refuseUnusablePhp(setup.php);
  const { port = await nextFreePort(8080), onRequest } = setup;
  const folders = { folder: setup.folder, documentRoot: setup.folder };
  const configuration = await readProjectConfiguration(folders);
  const findings = await findHost({ ...folders, origin: `http://localhost:${port}`, configuration });
  const lines = configurationFor(
    setup,
    (await loopbackAddresses()).map((address) => `${address}:${port}`),
    findings,
  );
  const requests = new RequestList({
    requests: (entries) => entries.forEach((entry) => onRequest?.(entry)),
    siteFailed: () => undefined,
  });
  requests.follow(onRequest !== undefined);
  const engine = new Engine(requests);
  const home = path.join(packageRoot, 'assets');
  const overlay = new Map([[layoutOf(home).mainFile, toBuffer(lines.join('\n'))]]);
  const { failure, refusedPort } = await engine.apply({ home, overlay });
  if (!failure) return { port, findings, warnings: productionWarnings(configuration), stop: () => engine.stop() };
  await engine.stop();
  if (!refusedPort) fail(failure.code, failure.message);
  const { message } = await portFailure(port, refusedPort.code);
  return fail('port-taken', `${message} Give another with --port, or leave that out to get a free one.`);
}
