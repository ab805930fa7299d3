// All that is worth knowing of a project before its first request.
import path from 'node:path';
import { isInside } from '../layout.ts';
import type { HostFinding, ProjectReport } from '../model/site.ts';
import { findHtaccessFiles } from '../sites/htaccess-files.ts';
import { mainDatabase, readProjectConfiguration, type ProjectConfiguration } from './configuration.ts';
import { findDumps } from './dump-files.ts';
import { readWordPressAddress, type WordPressAddress } from './host/dump-address.ts';
import { findHost } from './host/findings.ts';
import { productionWarnings } from './production.ts';
import { findWpConfig, type ProjectFolders } from './sources.ts';

const MOST_FOLDERS = 500;

/** A dump that can't be read tells nothing. Importing it says why. */
async function addressInDump(file: string, { find }: ProjectConfiguration): Promise<WordPressAddress> {
  const { readDumpText } = await import('../../services/database/dump/dump-text.ts');
  return readWordPressAddress(file, readDumpText(file), find(/^(?:table|db)_prefix$/).at(-1)?.value).catch(() => ({}));
}

/** Without a `dump`, the likeliest one in the project is read. */
export async function inspectProject(folders: ProjectFolders, origin: string, dump?: string): Promise<ProjectReport> {
  const { documentRoot } = folders;
  const configuration = await readProjectConfiguration(folders);
  const database = mainDatabase(configuration);
  const dumps = findDumps(folders, database?.name ?? '');
  const isWordPress = findWpConfig(documentRoot) !== undefined;
  // Reading all of another application's dump would take long, and find nothing.
  const source = isWordPress ? (dump ?? dumps[0]?.file) : database ? undefined : dump;
  const { files } = await findHtaccessFiles(documentRoot, MOST_FOLDERS);
  const findings = await findHost({
    ...folders,
    origin,
    configuration,
    readDump: source === undefined ? undefined : () => addressInDump(source, configuration),
    accessFiles: files.filter((file) => path.dirname(file) !== documentRoot),
  });
  // A site with no database may well offer SQL files as downloads.
  const secret = [...(dump === undefined ? [] : [dump]), ...(database ? dumps.map(({ file }) => file) : [])];
  return {
    findings,
    warnings: productionWarnings(configuration),
    database: database && { name: database.name, file: database.file, line: database.line },
    dumps,
    hiddenDumps: [...new Set(secret)].filter((file) => isInside(documentRoot, file)),
  };
}

/** From the few files at the top alone, for sites that come without being added one by one. */
export const guessHost = async (folders: ProjectFolders, origin: string): Promise<HostFinding[]> =>
  findHost({ ...folders, origin, configuration: await readProjectConfiguration(folders) });
