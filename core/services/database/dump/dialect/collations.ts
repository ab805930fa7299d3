// Finds a stand-in for a collation that only the other server, or a later version, has.
import { afterBrackets, afterEquals, keyAt, replace, valueOf, type Token } from '../sql/tokens.ts';
import type { Dialect } from './dialect.ts';

/**
 * `closest` compares most like the original. `wordpress` is what WordPress gives its new tables, where that ignores the
 * same differences but for spaces at the end. `exact` ignores none.
 */
export type Fit = 'closest' | 'wordpress' | 'exact';

export interface Swap {
  from: string;
  to: string;
}

// Any other unknown name is a mistake, which the server reports.
const FAMILIES = /_0900_|1400_|_nopad_|_520_|_myanmar_|_mysql561_/;

/** MySQL's code for a language, and MariaDB's name. */
const LANGUAGES = Object.entries({
  cs: 'czech',
  da: 'danish',
  de_pb: 'german2',
  eo: 'esperanto',
  es: 'spanish',
  es_trad: 'spanish2',
  et: 'estonian',
  hr: 'croatian',
  hu: 'hungarian',
  is: 'icelandic',
  la: 'roman',
  lt: 'lithuanian',
  lv: 'latvian',
  pl: 'polish',
  ro: 'romanian',
  sk: 'slovak',
  sl: 'slovenian',
  sv: 'swedish',
  tr: 'turkish',
  vi: 'vietnamese',
});

export const charsetOf = (collation: string): string => collation.replace(/_.*/, '');

function candidates(name: string, fit: Fit): string[] {
  const charset = charsetOf(name);
  const named = (...suffixes: string[]): string[] => suffixes.map((suffix) => `${charset}_${suffix}`);
  const padded = !/0900|nopad/.test(name);
  const exact = named('0900_bin', 'nopad_bin');
  // MySQL counts spaces at the end in utf8mb4 alone.
  if (fit === 'exact') return [...exact, ...(padded ? named('bin') : ['utf8mb4_0900_bin'])];
  const binary = [...exact, ...named('bin')];
  if (name.endsWith('_bin')) return binary;

  const level = /_(a[is]_c[is])/.exec(name)?.[1] ?? 'ai_ci';
  const pad = padded ? '' : 'nopad_';
  const language = LANGUAGES.find(([code, word]) => name.includes(`4_${code}_0900`) || name.includes(`1400_${word}_`));
  const local = language ? named(`uca1400_${language[1]}_${pad}${level}`, `${language[0]}_0900_${level}`) : [];
  const modern = [...local, ...named(`uca1400_${pad}${level}`, `0900_${level}`)];
  if (level !== 'ai_ci') return [...modern, ...named('0900_as_cs'), ...binary];
  const older = [...named(`unicode_520_${pad}ci`), name.replace('_nopad', ''), ...named('unicode_520_ci'), ...binary];
  return [
    ...(fit === 'wordpress' && !language && charset === 'utf8mb4' ? named('unicode_520_ci') : []),
    ...modern,
    ...older,
  ];
}

export function standIn(dialect: Dialect, collation: string, fit: Fit): Swap | undefined {
  const from = collation.toLowerCase().replace(/^uca1400/, 'utf8mb4_uca1400');
  if (!FAMILIES.test(from) || dialect.hasCollation(from)) return undefined;
  const to = candidates(from, fit).find(dialect.hasCollation);
  return to === undefined ? undefined : { from, to };
}

/** Swaps the name after each COLLATE. Text in strings is never looked at. */
export function swapCollations(tokens: Token[], dialect: Dialect, fit: Fit): Swap[] {
  const swaps: Swap[] = [];
  for (const [at, token] of tokens.entries()) {
    if (token.key !== 'COLLATE') continue;
    const nameAt = afterEquals(tokens, at + 1);
    const swap = standIn(dialect, valueOf(tokens[nameAt]), fit);
    if (!swap) continue;
    swaps.push(swap);
    replace(tokens, at, nameAt + 1, `COLLATE${keyAt(tokens, at + 1) === '=' ? '=' : ' '}${swap.to}`);
    const charset = charsetOf(swap.to);
    const afterCharset = /^(SET|CHARSET|=)$/.test(keyAt(tokens, at - 2));
    if (afterCharset && charset !== charsetOf(swap.from)) replace(tokens, at - 1, at, charset);
  }
  return swaps;
}

/** Gives a collation to each type, cast and table that names utf8mb4 alone. */
export function stateCollation(tokens: Token[], collation: string): void {
  const casts = new Set(
    [...tokens.keys()]
      .filter((at) => /^(CAST|CONVERT)$/.test(keyAt(tokens, at)) && keyAt(tokens, at + 1) === '(')
      .map((at) => afterBrackets(tokens, at + 1) - 1),
  );
  for (const [at, token] of tokens.entries()) {
    if (token.key !== 'UTF8MB4' || !/^(SET|CHARSET|USING|=)$/.test(keyAt(tokens, at - 1))) continue;
    const isCast = casts.has(at + 1);
    // What follows a type, such as NOT NULL, may stand before its COLLATE.
    const rest = isCast ? tokens.slice(at + 2, at + 3) : restOfDeclaration(tokens, at + 1);
    const last = tokens[isCast ? at + 1 : at];
    if (
      !last ||
      (!isCast && keyAt(tokens, at - 1) === 'USING') ||
      rest.some((each) => /^(COLLATE|BINARY)$/.test(each.key))
    )
      continue;
    last.edit = `${last.text} COLLATE ${collation}`;
  }
}

function restOfDeclaration(tokens: Token[], start: number): Token[] {
  let end = start;
  while (end < tokens.length && !/^([,;()]|BEGIN|RETURN)$/.test(keyAt(tokens, end))) end++;
  return tokens.slice(start, end);
}
