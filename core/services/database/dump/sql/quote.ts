import { toBuffer, type Bytes } from '../../../../text/bytes.ts';

const ESCAPES: Record<string, string> = {
  '\0': '\\0',
  '\n': '\\n',
  '\r': '\\r',
  '\x1a': '\\Z',
  '\\': '\\\\',
  "'": "''",
};

export const quoteName = (...parts: Bytes[]): Bytes =>
  parts.map((part) => `\`${part.replaceAll('`', '``')}\``).join('.');

/** For a session without NO_BACKSLASH_ESCAPES. */
export const quoteText = (text: Bytes): Bytes =>
  `'${text.replace(/[\0\n\r\x1a\\']/g, (character) => ESCAPES[character] ?? character)}'`;

export const quoteBinary = (bytes: Bytes): Bytes => (bytes ? `0x${toBuffer(bytes).toString('hex')}` : "''");
