// What identifies a file's content: its ETag, and its Content-MD5.
import { createHash } from 'node:crypto';
import { underFileInfo, underOptions, type Directives } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { chunksOf, type Body } from '../../http/body.ts';
import { validatorSettings, type Part } from '../../request/response/file-tag.ts';

const PARTS: Record<string, readonly Part[]> = {
  none: [],
  all: ['inode', 'size', 'mtime'],
  inode: ['inode'],
  size: ['size'],
  mtime: ['mtime'],
  lmtime: ['mtime'],
  lastmodified: ['mtime'],
  digest: ['digest'],
};

function setFileEtag(line: Line): void {
  const own = line.settings(validatorSettings);
  let replaced = false;
  for (const word of line.args) {
    const [, sign, name = ''] = /^([+-]?)(.*)$/s.exec(word.toLowerCase()) ?? [];
    const parts = Object.hasOwn(PARTS, name) ? PARTS[name] : undefined;
    if (!parts) line.fail(`FileETag takes INode, MTime, Size, Digest, All or None, not "${word}".`);
    if (sign && (name === 'none' || name === 'all')) line.fail(`FileETag takes ${name} without + or -.`);
    if (!sign && (!replaced || name === 'none'))
      Object.assign(own, { inode: false, size: false, mtime: false, digest: false, none: name === 'none' });
    replaced ||= !sign;
    if (sign === '+') own.none = false;
    for (const part of parts) own[part] = sign !== '-';
  }
}

export async function digestOf(body: Body, algorithm: 'md5' | 'sha1'): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of chunksOf(body)) hash.update(chunk);
  return hash.digest('base64');
}

export const validatorDirectives: Directives = {
  FileETag: {
    syntax: '[+|-]component ...',
    ...underFileInfo,
    default: 'MTime Size',
    help: "What a file's ETag is made of: INode, MTime, Size, Digest, All or None.",
    takes: 'raw',
    apply: setFileEtag,
  },
  ContentDigest: {
    ...setsFlag(validatorSettings, 'md5'),
    ...underOptions,
    help: 'Sends a Content-MD5 header with plain files.',
  },
};
