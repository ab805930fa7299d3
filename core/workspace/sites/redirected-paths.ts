// The paths that a site's files single out, which are those worth following beside its front page.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { eachLine, parseSyntax } from '../../config/syntax.ts';
import { toBytes, type Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import type { SiteFile } from './site-files.ts';

/** Each costs a reading of the site's .htaccess files, and some have thousands of redirects. */
const MOST_PATHS = 200;

/** The plain text that a pattern starts with, which is most often a path that it matches. */
const startOf = (pattern: Bytes): Bytes =>
  (/^\^?\(?((?:[\w/~-]|\\[./-]|\.(?![*+?]))*)/.exec(pattern.replace(/^\^\/\?/, '^'))?.[1] ?? '').replaceAll('\\', '');

function pathsIn(source: Bytes, folder: Bytes): Bytes[] {
  // Under a RewriteBase, any rule may lead into a subfolder that isn't there.
  const hasBase = /^\s*RewriteBase\s+"?\/\w/im.test(source);
  return [...eachLine(parseSyntax(source))].flatMap((node) => {
    if (node.kind !== 'directive') return [];
    const words = node.args.split(/\s+/).map((word) => word.replace(/^"|"$/g, ''));
    if (/^Redirect(?:Match|Permanent|Temp)?$/i.test(node.name)) return startOf(words.at(-2) ?? '');
    const mayLeadAway = hasBase || /\shttps?:|[[,]R(?:edirect)?\b/i.test(node.args);
    return /^RewriteRule$/i.test(node.name) && mayLeadAway ? folder + startOf(words[0] ?? '') : [];
  });
}

/** Encoded. One without a leading slash starts at the document root's own URL. */
export async function redirectedPaths(
  { configFile, settings }: SiteFile,
  htaccessFiles: readonly string[],
): Promise<string[]> {
  const folderOf = (file: string): Bytes =>
    toBytes(
      path
        .relative(settings.documentRoot, file)
        .replaceAll(path.sep, '/')
        .replace(/[^/]*$/, ''),
    );
  const paths = htaccessFiles.map(folderOf);
  // With DirectorySlash, a rule that takes slashes away loops.
  paths.push(...paths.map((folder) => folder.slice(0, -1)));
  for (const file of [configFile, ...htaccessFiles]) {
    const source = await readFile(file, 'latin1').catch(() => '');
    paths.push(...pathsIn(source, file === configFile ? '' : folderOf(file)).slice(0, MOST_PATHS));
  }
  return [...new Set(paths)].slice(0, MOST_PATHS).map(escapePath);
}
