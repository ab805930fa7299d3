// The path that a .htaccess file expects its own folder to be served under.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { toText } from '../../../text/bytes.ts';
import { isFile } from '../project-file.ts';
import type { Stated } from '../values.ts';
import { hasFlag, isRewriting, type AccessLine } from './access-file.ts';

/** The URL path of a file that the line has the server itself fetch. A redirect may well lead to another project. */
function targetOf({ name, words }: AccessLine): string | undefined {
  const isInternal = name === 'rewriterule' && !hasFlag(words[2], /^(?:r|redirect)(?:=|$)/i);
  const target = name === 'fallbackresource' ? words[0] : name === 'errordocument' || isInternal ? words[1] : undefined;
  return /^\/[^?$%]*?\.\w+(?=[/?$%]|$)/.exec(toText(target ?? ''))?.[0];
}

/** The part of the path ahead of a file that the project has. */
function prefixOf(target: string, documentRoot: string): string | undefined {
  const parts = target.split('/').slice(1);
  const cut = parts.findIndex((_, at) => isFile(path.join(documentRoot, ...parts.slice(at))));
  return cut < 0 ? undefined : ['', ...parts.slice(0, cut), ''].join('/');
}

export function findSubfolder(all: readonly AccessLine[], documentRoot: string): Stated | undefined {
  const lines = isRewriting(all) ? all : all.filter(({ name }) => !name.startsWith('rewrite'));
  const isLacking = (folder: string): boolean => !existsSync(path.join(documentRoot, folder));
  const targets = lines.flatMap((line) => {
    const target = targetOf(line);
    const value = target && prefixOf(target, documentRoot);
    return value ? { ...line, value } : [];
  });
  const base = lines.findLast(({ name }) => name === 'rewritebase');
  const value = toText(base?.words[0] ?? '').replace(/\/*$/, '/');
  if (base && /^\/[^$%]+$/.test(value) && (isLacking(value) || targets.some((target) => target.value === value)))
    return { ...base, value };
  // A rule says more than an error page, which people forget when they move a site.
  const rules = targets.filter(({ name }) => name !== 'errordocument');
  const telling = rules.length > 0 || (value === '/' && base) ? rules : targets;
  return telling.some((target) => target.value === '/') ? undefined : telling.find((target) => isLacking(target.value));
}
