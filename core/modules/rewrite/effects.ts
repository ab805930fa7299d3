// What a rule does besides changing the URL: the flags E, CO, T, H and END.
import { formatHttpDate } from '../../http/date.ts';
import type { Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { State } from '../../request/store.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { numberAtStart } from '../../text/numbers.ts';
import type { Pass } from './pass.ts';
import type { Rule } from './rule.ts';
import { expand, type Template } from './template.ts';

const TYPE_NOTE = 'rewrite-forced-mimetype';
const HANDLER_NOTE = 'rewrite-forced-handler';

/** Not a note, since a request takes over the notes of the subrequest that finds its index file. */
const ended: State<true, Request> = { create: () => true };

const cookieNames: State<Set<Bytes>, Request> = { create: () => new Set() };

/** A URL that is only copied into a variable stays as it came. */
const writesPath = (template: Template): boolean =>
  template.some((part) => typeof part === 'string' && /[/\\]\w/.test(part));

export function setVariables(pass: Pass, { flags, origin, localizeValue }: Rule): void {
  const { env } = pass.request;
  for (const template of flags.env) {
    const text = expand(template, pass);
    const colon = text.indexOf(':');
    if (text.startsWith('!')) env.unset(text.slice(1));
    else if (colon < 0) env.set(text, '');
    else {
      const value = text.slice(colon + 1);
      env.set(text.slice(0, colon), localizeValue && writesPath(template) ? localizeValue(pass.request, value) : value);
    }
    if (pass.isWatched) pass.tell(5, 'note', `The flag E sets ${text}`, origin);
  }
}

function cookieAttributes(request: Request, fields: readonly Bytes[]): Bytes[] {
  const [domain = '', lifetime = '', path = '/', secure = '', httpOnly = '', sameSite = '0'] = fields;
  const attributes = [`path=${path}`, `domain=${domain}`];
  const minutes = numberAtStart(lifetime);
  if (minutes !== 0) {
    const date = formatHttpDate(request.exchange.receivedAt + minutes * 60_000);
    attributes.push(`expires=${date.replace(/ (\w{3}) /, '-$1-')}`);
  }
  if (/^(?:secure|true|1)$/i.test(secure)) attributes.push('secure');
  if (/^(?:httponly|true|1)$/i.test(httpOnly)) attributes.push('HttpOnly');
  if (!/^(?:false|0)$/i.test(sameSite)) attributes.push(`SameSite=${sameSite}`);
  return attributes;
}

/** Rules run again after each internal redirect, and a cookie is set only the first time. */
export function setCookies(pass: Pass, { flags, origin }: Rule): void {
  for (const template of flags.cookies) {
    const text = expand(template, pass);
    const [name, value, ...fields] = text.split(text.startsWith(';') ? ';' : ':').filter(Boolean);
    const names = pass.request.initial.state.get(cookieNames);
    if (name === undefined || value === undefined || fields.length === 0 || names.has(name)) continue;
    names.add(name);
    let main: Request = pass.request;
    while (main.parent) main = main.parent;
    const cookie = [`${name}=${value}`, ...cookieAttributes(main, fields)].join('; ');
    main.response.alwaysHeaders.add('Set-Cookie', cookie);
    if (pass.isWatched) pass.tell(5, 'note', `The flag CO sets the cookie ${cookie}`, origin);
  }
}

/** They are only noted here, since the phase that finds the type would overwrite them. */
export function noteTypeAndHandler(pass: Pass, { flags, origin }: Rule): void {
  if (!flags.type && !flags.handler) return;
  for (const [note, what] of [
    [TYPE_NOTE, 'type'],
    [HANDLER_NOTE, 'handler'],
  ] as const) {
    const value = lowerCase(expand(flags[what] ?? [], pass));
    if (!value) continue;
    pass.request.notes.set(note, value);
    if (pass.isWatched) pass.tell(2, 'change', `The rule sets the ${what} ${value}`, origin);
  }
}

export function forceTypeAndHandler(request: Request): Outcome {
  request.typed.contentType = request.notes.get(TYPE_NOTE) ?? request.typed.contentType;
  request.typed.handler = request.notes.get(HANDLER_NOTE) ?? request.typed.handler;
  return undefined;
}

export function endRewriting(request: Request): void {
  request.state.get(ended);
}

/** [END] holds through internal redirects, but not in subrequests. */
export const hasEnded = ({ state, previous }: Request): boolean =>
  state.peek(ended) ?? (previous !== undefined && hasEnded(previous));
