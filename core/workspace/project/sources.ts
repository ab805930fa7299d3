// Where projects keep their configuration.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../files/or-nothing.ts';
import { readDotenv } from './dotenv.ts';
import { isFile, readProjectFile } from './project-file.ts';
import { byPlainName, type Values } from './values.ts';

export interface ProjectFolders {
  readonly folder: string;
  readonly documentRoot: string;
}

/** One file with those that it includes, or the .env files together. Names are as `plainName` gives them. */
export interface Source {
  readonly files: readonly string[];
  readonly values: Values;
}

/** Compiled from the .env files, which they then stand in for. */
const CACHES = ['bootstrap/cache/config.php', '.env.local.php'];

const PHP_FILES = [
  'sites/default/settings.php',
  'configuration.php',
  'app/etc/env.php',
  'app/config/parameters.php',
  'config/settings.inc.php',
  ...['database', 'config', 'email'].map((name) => `application/config/${name}.php`),
  'config/app_local.php',
  'LocalSettings.php',
  ...['.', 'config', 'includes', 'include', 'inc'].flatMap((folder) =>
    ['config', 'config.inc', 'db', 'database', 'db_connect', 'dbconfig', 'connect', 'connection'].map(
      (name) => `${folder}/${name}.php`,
    ),
  ),
];

/** CodeIgniter 4's .env file outranks these. */
const CODEIGNITER_FILES = ['Database', 'App', 'Email'].map((name) => `app/Config/${name}.php`);

/** The folder of WordPress's own files, which index.php names if it isn't the document root. */
export function wordPressFolder(documentRoot: string): string {
  const index = readProjectFile(path.join(documentRoot, 'index.php')) ?? '';
  return path.join(documentRoot, /['"]\.?\/?([\w./-]*)wp-blog-header\.php['"]/.exec(index)?.[1] ?? '', '.');
}

/** WordPress also looks one folder up, unless another WordPress lives there. */
export function findWpConfig(documentRoot: string): string | undefined {
  const core = wordPressFolder(documentRoot);
  const above = path.dirname(core);
  const looksUp = isFile(path.join(core, 'wp-load.php')) || isFile(path.join(core, 'index.php'));
  const folders = looksUp && !isFile(path.join(above, 'wp-settings.php')) ? [core, above] : [core];
  return [...folders, documentRoot].map((folder) => path.join(folder, 'wp-config.php')).find(isFile);
}

function readEnvironment(folder: string): Source {
  const files: string[] = [];
  let values: Values = new Map();
  const read = (name: string): void => {
    const file = path.join(folder, name);
    const text = readProjectFile(file);
    if (text === undefined) return;
    files.push(file);
    values = readDotenv(file, text, values);
  };
  read('.env');
  // Laravel reads no other.
  if (isFile(path.join(folder, 'artisan'))) return { files, values };
  read('.env.local');
  const stage = values.get('APP_ENV')?.[0]?.value ?? '';
  if (/^\w+$/.test(stage) && stage !== 'local') [`.env.${stage}`, `.env.${stage}.local`].forEach(read);
  return { files, values };
}

/** People add a framework's public folder as often as the project's own. */
function homesOf({ folder, documentRoot }: ProjectFolders): string[] {
  const above = path.dirname(documentRoot);
  const isPublic = /^(?:public|public_html|web|webroot|pub)$/.test(path.basename(documentRoot));
  return [...new Set([folder, documentRoot, ...(isPublic ? [above] : [])])].filter((home) => existsSync(home));
}

/** Those that count for more come first. */
export async function readSources(folders: ProjectFolders): Promise<Source[]> {
  if (folders.documentRoot === '') return [];
  const homes = homesOf(folders);
  const existing = (names: readonly string[]): string[] =>
    homes.flatMap((home) => names.map((name) => path.join(home, name))).filter(isFile);
  const environment = homes.map(readEnvironment).find(({ files }) => files.length > 0);
  const isOverridden = environment?.values.has('database.default.hostname');
  const leading = [...existing(CACHES), ...[findWpConfig(folders.documentRoot) ?? []].flat()];
  const others = existing([...PHP_FILES, ...CODEIGNITER_FILES.slice(isOverridden ? 1 : 0)]);
  const readPhp = async (file: string): Promise<Source> => {
    const reader = new (await import('./php/reader.ts')).PhpReader(environment?.values ?? new Map());
    // Drupal sets these before it includes its settings.
    reader.values.set('$app_root', [{ value: folders.documentRoot, file, line: 1 }]);
    reader.values.set('$site_path', [{ value: 'sites/default', file, line: 1 }]);
    // Code that is nested too deeply to follow gives what came before it.
    orNothing(() => reader.read(file));
    return { files: [...reader.files], values: reader.values };
  };
  const sources = [
    ...(await Promise.all(leading.map(readPhp))),
    ...(environment ? [environment] : []),
    ...(await Promise.all(others.map(readPhp))),
  ];
  return sources.map(({ files, values }) => ({ files, values: byPlainName(values) }));
}
