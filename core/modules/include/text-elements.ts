// The elements that work on variables and formats: echo, set, config and printenv.
import { listOf } from '../../config/line.ts';
import { beforeNul, type Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { decodeEntities, DECODINGS, ENCODINGS } from './encodings.ts';
import { valued, type Page } from './page.ts';
import type { Attribute } from './scanner.ts';
import { expand, readVariable, refreshDates } from './variables.ts';

type Recoding = Record<'decoding' | 'encoding', Bytes>;

const ECHO_CODES: Recoding = { decoding: 'AH01344', encoding: 'AH01345' };
const SET_CODES: Recoding = { decoding: 'AH01364', encoding: 'AH01365' };

function recode(page: Page, text: Bytes, wanted: Recoding, codes: Recoding): Bytes {
  let result = text;
  for (const [step, known] of [
    ['decoding', DECODINGS],
    ['encoding', ENCODINGS],
  ] as const) {
    for (const name of wanted[step]
      .toLowerCase()
      .split(/[, \t]+/)
      .filter(Boolean)) {
      const convert =
        known.get(name) ?? page.fail(codes[step], `The ${step} "${name}" is not ${listOf([...known.keys()])}`);
      // A decoded NUL ends the text, as it does in C.
      result = beforeNul(convert(result));
    }
  }
  return result;
}

export function* echo(page: Page, attributes: readonly Attribute[]): Generator<Bytes> {
  const recoding = { decoding: 'none', encoding: 'entity' };
  for (const [name, written] of valued(attributes)) {
    const value = decodeEntities(written);
    if (name === 'decoding' || name === 'encoding') recoding[name] = value;
    else if (name === 'var') {
      const text = readVariable(page, expand(page, value));
      yield text === undefined ? page.formats.undefinedEcho : recode(page, text, recoding, ECHO_CODES);
    } else page.fail('AH01346', `echo takes var, encoding or decoding, not "${name}"`);
  }
}

export function set(page: Page, attributes: readonly Attribute[]): undefined {
  const recoding = { decoding: 'none', encoding: 'none' };
  let variable: Bytes | undefined;
  for (const [name, value] of valued(attributes)) {
    if (name === 'decoding' || name === 'encoding') recoding[name] = value;
    else if (name === 'var') variable = expand(page, decodeEntities(value));
    else if (name !== 'value') page.fail('AH01366', `set takes var, value, encoding or decoding, not "${name}"`);
    else if (variable === undefined) page.fail('AH01363', 'set needs its var before its value');
    else page.request.env.set(variable, recode(page, expand(page, value), recoding, SET_CODES));
  }
}

export function config(page: Page, attributes: readonly Attribute[]): undefined {
  for (const [name, written] of valued(attributes)) {
    const value = expand(page, written);
    if (name === 'errmsg') page.formats.errorMessage = value;
    else if (name === 'echomsg') page.formats.undefinedEcho = value;
    else if (name === 'timefmt') {
      page.formats.timeFormat = value;
      refreshDates(page);
    } else if (name !== 'sizefmt')
      page.fail('AH01349', `config takes errmsg, echomsg, timefmt or sizefmt, not "${name}"`);
    else if (value === 'bytes' || value === 'abbrev') page.sizeInBytes = value === 'bytes';
    else page.fail('AH01348', `sizefmt takes bytes or abbrev, not "${value}"`);
  }
}

export const printenv = (page: Page): Bytes[] =>
  [...page.request.env.entries].map(
    ({ name, value }) => `${escapeHtml(name)}=${escapeHtml(value || (readVariable(page, name) ?? ''))}\n`,
  );
