// Recognises a project by the files that its framework always has.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../files/or-nothing.ts';
import type { SiteProposal } from '../model/site.ts';

export type Detection = Pick<SiteProposal, 'documentRoot' | 'kind' | 'reason' | 'proxies' | 'fallback'>;

const USUAL_ROOTS = ['.', 'public', 'web', 'webroot', 'docroot', 'public_html', 'htdocs', 'www', 'wordpress'];
const BUILD_ROOTS = ['dist', 'build', '_site', 'out'];
const INDEX_FILES = ['index.php', 'index.html', 'index.htm'];
const VITE_FILES = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'].map((extension) => `vite.config.${extension}`);

interface Framework {
  readonly kind: string;
  /** Any one of them gives it away. With `inRoot` they lie in the document root, and otherwise in the project. */
  readonly signs: readonly string[];
  readonly inRoot?: boolean;
  readonly roots: readonly string[];
  /** Whether index.php is to answer every URL that is no file, where no .htaccess file sees to that. */
  readonly routes?: boolean;
}

// Drupal stands ahead of Symfony, on which it is built. WordPress writes its own .htaccess file.
const FRAMEWORKS: readonly Framework[] = [
  {
    kind: 'WordPress',
    signs: ['wp-config.php', 'wp-load.php', 'wordpress/wp-load.php', 'wp/wp-load.php'],
    inRoot: true,
    roots: USUAL_ROOTS,
  },
  { kind: 'Laravel', signs: ['artisan'], roots: ['public', 'public_html'], routes: true },
  {
    kind: 'Drupal',
    signs: ['core/lib/Drupal.php', 'includes/bootstrap.inc', 'sites/default/settings.php'],
    inRoot: true,
    roots: USUAL_ROOTS,
    routes: true,
  },
  { kind: 'CakePHP', signs: ['bin/cake', 'app/Console/cake'], roots: ['webroot', 'app/webroot'], routes: true },
  { kind: 'Symfony', signs: ['symfony.lock', 'bin/console'], roots: ['public', 'web'], routes: true },
];

const has = (folder: string, ...names: string[]): boolean => existsSync(path.join(folder, ...names));

export const indexFileIn = (folder: string): string | undefined => INDEX_FILES.find((name) => has(folder, name));

/** Whether a file or folder near the top of a project, given by its path from there, bears on what is detected. */
export function isTelltale([first = '', second]: readonly string[]): boolean {
  if (second !== undefined) return [...INDEX_FILES, '.htaccess'].includes(second);
  const signs = FRAMEWORKS.flatMap((framework) => framework.signs);
  return [
    ...USUAL_ROOTS,
    ...BUILD_ROOTS,
    ...INDEX_FILES,
    ...VITE_FILES,
    ...signs,
    'package.json',
    '.htaccess',
    '.env',
  ].includes(first);
}

const namesIn = (folder: string): string[] => orNothing(() => readdirSync(folder)) ?? [];

function framework(folder: string): Detection | undefined {
  for (const { kind, signs, inRoot, roots, routes } of FRAMEWORKS) {
    for (const root of roots.filter((one) => has(folder, one, 'index.php'))) {
      const sign = signs.map((one) => path.posix.join(inRoot ? root : '.', one)).find((one) => has(folder, one));
      if (sign === undefined) continue;
      const reason = `It has ${sign} and ${path.posix.join(root, 'index.php')}.`;
      const fallback = routes && !has(folder, root, '.htaccess') ? '/index.php' : undefined;
      return { documentRoot: path.join(folder, root), kind, reason, proxies: [], fallback };
    }
  }
  return undefined;
}

/** A static site generator builds a page for each URL, and a missing one should get 404. */
const hasOnePage = (root: string): boolean =>
  namesIn(root).every(
    (name) => /^(?:index|200|404)\.html$/.test(name) || !(name.endsWith('.html') || has(root, name, 'index.html')),
  );

function builtApp(folder: string): Detection | undefined {
  if (!has(folder, 'package.json')) return undefined;
  const angular = namesIn(path.join(folder, 'dist')).map((name) => `dist/${name}/browser`);
  const root = [...BUILD_ROOTS, 'dist/browser', 'dist/spa', ...angular].find((one) => has(folder, one, 'index.html'));
  if (root === undefined) return undefined;
  const documentRoot = path.join(folder, root);
  const found = { documentRoot, reason: `It has package.json and a build in ${root}/.`, proxies: [] };
  if (!hasOnePage(documentRoot)) return { ...found, kind: 'Built site' };
  return { ...found, kind: 'Single-page app', fallback: has(documentRoot, '.htaccess') ? undefined : '/index.html' };
}

function viteServer(folder: string): Detection | undefined {
  const config = VITE_FILES.find((name) => has(folder, name));
  if (config === undefined) return undefined;
  const text = orNothing(() => readFileSync(path.join(folder, config), 'utf8')) ?? '';
  const port = /\bserver\s*:\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*?\bport\s*:\s*(\d+)/.exec(text)?.[1] ?? '5173';
  const target = `http://localhost:${port}/`;
  const reason = `It has ${config} and no build, so requests go to ${target}. Start Vite yourself.`;
  return { documentRoot: folder, kind: 'Vite dev server', reason, proxies: [{ path: '/', target }] };
}

function withIndex(folder: string, kind: string, indexes: readonly string[]): Detection | undefined {
  for (const root of [...USUAL_ROOTS, ...BUILD_ROOTS]) {
    const index = indexes.find((name) => has(folder, root, name));
    if (index === undefined) continue;
    return {
      documentRoot: path.join(folder, root),
      kind,
      reason: `It has ${path.posix.join(root, index)}.`,
      proxies: [],
    };
  }
  return undefined;
}

export const detectProject = (folder: string): Detection =>
  framework(folder) ??
  withIndex(folder, 'PHP site', ['index.php']) ??
  builtApp(folder) ??
  viteServer(folder) ??
  withIndex(folder, 'Plain files', INDEX_FILES) ?? {
    documentRoot: folder,
    kind: 'Plain files',
    reason: 'It has no index file, so its files are listed.',
    proxies: [],
  };
