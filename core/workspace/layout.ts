import path from 'node:path';

/** Where a workspace keeps what. */
export interface Layout {
  readonly home: string;
  readonly mainFile: string;
  readonly modulesFile: string;
  readonly settingsFile: string;
  readonly sites: string;
  readonly logs: string;
  readonly certs: string;
  readonly sampleSite: string;
  /** The database's data and snapshots. */
  readonly database: string;
  /** The files of removed sites, for undoing. */
  readonly removed: string;
  /** Locks, and the address of the running Roost. */
  readonly run: string;
  /** Exists while several files are being changed, and after a crash in the midst of that. */
  readonly journal: string;
  /** Holds the port that the first run chose, until the server has started once. */
  readonly untriedPort: string;
}

export const layoutOf = (home: string): Layout => ({
  home,
  mainFile: path.join(home, 'httpd.conf'),
  modulesFile: path.join(home, 'modules.conf'),
  settingsFile: path.join(home, 'settings.json'),
  sites: path.join(home, 'sites'),
  logs: path.join(home, 'logs'),
  certs: path.join(home, 'certs'),
  sampleSite: path.join(home, 'sample-site'),
  database: path.join(home, 'database'),
  removed: path.join(home, 'removed'),
  run: path.join(home, 'run'),
  journal: path.join(home, 'run', '.ht-journal.json'),
  untriedPort: path.join(home, 'run', 'untried-port'),
});

export const siteFileOf = ({ sites }: Layout, name: string): string => path.join(sites, `${name}.conf`);

/** The authority's two files, without `.crt` and `.key`. A folder of its own keeps it clear of any site's name. */
export const authorityBase = (folder: string): string => path.join(folder, 'authority', 'roost');

/** The site whose file this is. Like Apache's wildcard, it passes over names that start with a dot. */
export function siteNameOf({ sites }: Layout, file: string): string | undefined {
  const { dir, name, ext } = path.parse(path.normalize(file));
  return dir === sites && ext === '.conf' && !name.startsWith('.') ? name : undefined;
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
