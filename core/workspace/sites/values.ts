// Turns what a person typed or picked into an argument that can only be that one value.
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { OVERRIDE_CLASSES } from '../../config/directive.ts';
import { quoteWord } from '../../config/words.ts';
import { toBytes, type Bytes } from '../../text/bytes.ts';
import { fail } from '../failure-error.ts';

const LABEL = /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/;

function refuse(field: string, value: string, why: string): never {
  return fail('bad-input', `${JSON.stringify(value)} ${why}`, { field });
}

/** A name that can be both a file's and a host's. */
export function siteName(typed: string): string {
  const name = typed.toLowerCase().replace(/\.localhost$/, '');
  if (name.length <= 200 && name.split('.').every((label) => LABEL.test(label))) return name;
  return refuse('name', typed, "can't be a site's name. Use letters, digits and hyphens, such as my-shop.");
}

export function nameFromFolder(folder: string): string {
  const plain = path.basename(folder).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const name = plain
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, 50)
    .replace(/^-|-$/g, '');
  return name === '' ? 'site' : name;
}

export function hostArgument(field: 'serverName' | 'aliases', host: string): Bytes {
  if ((field === 'aliases' ? /^[\w*?][\w.*?-]*$/ : /^\w[\w.-]*$/).test(host)) return host;
  return refuse(field, host, 'is not a host name. Use letters, digits, hyphens and dots, such as shop.localhost.');
}

/** Refuses what no quoting protects. */
export function writable(field: string, value: string): Bytes {
  if (/\p{Cc}/u.test(value))
    refuse(field, value, "has a line break or a control character, which Apache's files can't hold.");
  if (value.includes('${')) refuse(field, value, 'has "${" in it, which Apache would take for a variable.');
  return toBytes(value);
}

export async function existingFolder(field: string, folder: string): Promise<string> {
  writable(field, folder);
  if (!path.isAbsolute(folder)) fail('bad-input', `${JSON.stringify(folder)} is not a full path.`, { field });
  const info = await stat(folder).catch(() => undefined);
  if (!info) fail('bad-input', `There is no folder ${folder}. Check the path.`, { field });
  if (!info.isDirectory()) fail('bad-input', `${folder} is a file. Choose the folder that holds it.`, { field });
  return path.resolve(folder);
}

export async function existingFile(field: string, file: string): Promise<string> {
  if (!path.isAbsolute(file)) fail('bad-input', `${JSON.stringify(file)} is not a full path.`, { field });
  const info = await stat(file).catch(() => undefined);
  if (!info) fail('bad-input', `There is no file ${file}. Check the path.`, { field });
  if (!info.isFile()) fail('bad-input', `${file} is not a file.`, { field });
  return path.resolve(file);
}

export const wordArgument = (field: string, value: string): Bytes => quoteWord(writable(field, value));

const withForwardSlashes = (file: string): string => file.split(path.sep).join('/');

export const pathArgument = (field: string, file: string): Bytes => wordArgument(field, withForwardSlashes(file));

/** `<Directory>` takes a wildcard pattern, in which a bracket makes a special character plain. */
export function directoryArgument(folder: string): Bytes {
  const plain = withForwardSlashes(folder);
  if (plain.includes('\\') && /[*?[]/.test(plain)) {
    refuse(
      'documentRoot',
      folder,
      "has both a backslash and a wildcard character, which <Directory> can't match. Rename it.",
    );
  }
  return wordArgument('documentRoot', plain.replace(/[*?[]/g, '[$&]'));
}

export function overrideArgument(value: string): Bytes {
  const known = ['All', 'None', 'Nonfatal', ...OVERRIDE_CLASSES].join('|');
  const words = value.trim().split(/ +/);
  if (words.every((word) => new RegExp(`^(?:${known})(?:=[a-z,]+)?$`, 'i').test(word))) return words.join(' ');
  return refuse(
    'allowOverride',
    value,
    `is not a value of AllowOverride. Use All, None or some of ${OVERRIDE_CLASSES.join(', ')}.`,
  );
}

export function urlPathArgument(field: string, value: string): Bytes {
  if (!value.startsWith('/')) refuse(field, value, 'is not a URL path. Start it with a slash, such as /api/.');
  return wordArgument(field, value);
}

export function targetArgument(value: string): Bytes {
  if (!/^(?:[a-z][a-z\d]*:\S+|!)$/i.test(value) || /^[\w.]+:\d+/.test(value)) {
    refuse('proxies', value, 'is not a URL. Write one such as http://127.0.0.1:3000/.');
  }
  return wordArgument('proxies', value);
}
