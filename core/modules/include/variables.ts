// The variables of a page, and `$NAME` in its attributes.
import { userName } from '../../platform/accounts.ts';
import { baseName } from '../../platform/disk-paths.ts';
import { addScriptVariables } from '../../gateway/variables.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeShell, unescapeUrl } from '../../text/escape.ts';
import { strftime } from '../../text/strftime.ts';
import type { Page } from './page.ts';

const outermost = (page: Page): Page => (page.outer ? outermost(page.outer) : page);

/** These stay empty, for scripts too, until the page reads them. */
const LAZY = new Map<Bytes, (page: Page) => Bytes>([
  ['DATE_LOCAL', ({ formats, request }) => strftime(formats.timeFormat, request.exchange.receivedAt)],
  ['DATE_GMT', ({ formats, request }) => strftime(formats.timeFormat, request.exchange.receivedAt, 'GMT')],
  ['LAST_MODIFIED', (page) => strftime(page.formats.timeFormat, outermost(page).request.mapped.file?.mtimeMs ?? 0)],
  ['USER_NAME', ({ request: { mapped } }) => (mapped.file && userName(mapped.file.uid)) ?? '<unknown>'],
]);

export function refreshDates(page: Page): void {
  for (const [name, read] of LAZY) if (name !== 'USER_NAME') page.request.env.set(name, read(page));
}

function addQuery({ env, query }: Request): void {
  if (query === undefined) return;
  env.set('QUERY_STRING', query);
  env.set('QUERY_STRING_UNESCAPED', escapeShell(unescapeUrl(query)));
}

/** An included page shares the variables of the one that includes it. */
export function addVariables(request: Waitable, { outer }: Page): void {
  if (outer) request.env = outer.request.env;
  else {
    addScriptVariables(request);
    const { env } = request;
    for (const name of LAZY.keys()) env.set(name, '');
    env.set('DOCUMENT_URI', request.uri);
    env.set('DOCUMENT_ARGS', request.query ?? '');
    if (request.mapped.pathInfo) env.set('DOCUMENT_PATH_INFO', request.mapped.pathInfo);
    env.set('DOCUMENT_NAME', baseName(request.mapped.filename));
  }
  addQuery(request);
}

function capture(page: Page, group: number): Bytes | undefined {
  if (!page.captures) page.log('warn', 'AH01329', `$${group} is used, but no regular expression has matched`);
  else if (group >= page.captures.length)
    page.log(
      'warn',
      'AH01330',
      `$${group} is not set. Only with SSILegacyExprParser do a pattern's groups reach other elements`,
    );
  return page.captures?.[group];
}

export function readVariable(page: Page, name: Bytes): Bytes | undefined {
  if (/^\d$/.test(name)) return capture(page, Number(name));
  const { env } = page.request;
  const value = env.get(name);
  const late = value === '' ? LAZY.get(name.toUpperCase())?.(page) : undefined;
  if (late !== undefined) env.set(name, late);
  return late ?? value;
}

/** Fills in `$NAME` and `${NAME}`. With `keepUnknown`, one that isn't set is left for the shell. */
export const expand = (page: Page, text: Bytes, keepUnknown = false): Bytes =>
  text.replace(/\\\$|\$\{([^}]*)(\}?)|\$(\w+)/g, (whole, braced?: Bytes, closed?: Bytes, bare?: Bytes) => {
    if (whole === '\\$') return '$';
    if (closed === '') {
      page.log('error', 'AH01331', `"${whole}" lacks its closing brace`);
      return '';
    }
    const name = braced ?? bare;
    return name ? (readVariable(page, name) ?? (keepUnknown ? whole : '')) : whole;
  });
