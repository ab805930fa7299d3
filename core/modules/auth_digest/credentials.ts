// The fields of `Authorization: Digest`, and the hashes over them (RFC 2617).
import { digestHash } from '../../auth/providers.ts';
import type { Bytes } from '../../text/bytes.ts';
import { NONCE_LENGTH } from './nonces.ts';

const REQUIRED = ['username', 'realm', 'nonce', 'uri', 'response', 'nc', 'cnonce'] as const;

export type Credentials = Readonly<Record<(typeof REQUIRED)[number] | 'qop' | 'algorithm', Bytes>>;

const FIELD = /(?:^|,)\s*([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/gs;

/** Takes what follows the scheme. Undefined if a field is missing or malformed. */
export function parseCredentials(text: Bytes): Credentials | undefined {
  const fields = new Map<string, Bytes>();
  for (const [, name = '', quoted, token = ''] of text.matchAll(FIELD))
    fields.set(name.toLowerCase(), quoted?.replace(/\\(.)/gs, '$1') ?? token);
  if (!REQUIRED.every((name) => fields.has(name))) return undefined;
  const field = (name: string): Bytes => fields.get(name) ?? '';
  if (field('nonce').length !== NONCE_LENGTH || !/^[0-9a-f]{32}$/i.test(field('response'))) return undefined;
  if (!/^[0-9a-f]{8}$/i.test(field('nc'))) return undefined;
  return {
    username: field('username'),
    realm: field('realm'),
    nonce: field('nonce'),
    uri: field('uri'),
    response: field('response'),
    qop: field('qop'),
    nc: field('nc'),
    cnonce: field('cnonce'),
    algorithm: fields.get('algorithm') ?? 'MD5',
  };
}

/** What proves knowledge of a user's hash: the client's for a method, the server's for none. */
export const proof = ({ nonce, nc, cnonce, qop, uri }: Credentials, hash: Bytes, method: Bytes): string =>
  digestHash(hash, nonce, nc, cnonce, qop, digestHash(method, uri));
