import type { Bytes } from './bytes.ts';

const hex = (byte: Bytes): string => byte.charCodeAt(0).toString(16).padStart(2, '0');

export const percentEncode = (byte: Bytes): string => `%${hex(byte)}`;

/** Percent-encodes a URL path, keeping its slashes. The digits are lower case, as Apache writes them. */
export const escapePath = (path: Bytes): string => path.replace(/[^\w$\-.+!*'(),:;@&=/~]/g, percentEncode);

/** Decodes each well-formed `%XX`, and leaves anything else as it is. */
export const unescapeUrl = (text: Bytes): Bytes =>
  text.replace(/%([0-9a-f]{2})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));

/** Puts a backslash before each character that means something to a shell, as Apache does for a script's sake. */
export const escapeShell = (text: Bytes): Bytes => text.replace(/[&;`'"|*?~<>^()[\]{}$\\\n]/g, '\\$&');

/** For a JavaScript pattern that matches just this text. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Safe in an element's text and in an attribute with double quotes. */
export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (char) => ENTITIES[char] ?? char);

const LOG_ESCAPES: Record<string, string> = {
  '\b': '\\b',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\v': '\\v',
  '\\': '\\\\',
  '"': '\\"',
};

const logEscape = (byte: Bytes): string => LOG_ESCAPES[byte] ?? `\\x${hex(byte)}`;

/** A field of an access log, which may stand between quotes. */
export const escapeLogField = (text: Bytes): string => text.replace(/[^ !#-[\]-~]/g, logEscape);

/** A message in the ErrorLog: one line of printable ASCII. */
export const escapeLogMessage = (text: Bytes): string => text.replace(/[^ -[\]-~]/g, logEscape);

/** As a quoted string in a header. A quote that has its backslash already keeps that one. */
export const quoteString = (text: Bytes): string =>
  `"${text.replace(/\\.|"/gs, (found) => (found === '"' ? '\\"' : found))}"`;
