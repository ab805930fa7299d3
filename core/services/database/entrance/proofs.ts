// How a client shows that it knows a password, without sending it.
import { createHash, publicEncrypt, timingSafeEqual } from 'node:crypto';
import type { Challenge } from './messages.ts';

/** Every PHP knows this one, and MySQL 9's own clients only the other. */
export const NATIVE = 'mysql_native_password';
export const CACHING_SHA2 = 'caching_sha2_password';

/** What the second says after it has had a proof. */
export const SHA2_STEP = { accepted: 3, sendPassword: 4 } as const;

const masked = (bytes: Buffer, mask: Buffer): Buffer =>
  Buffer.from(bytes.map((byte, at) => byte ^ mask.readUInt8(at % mask.length)));

export function proofOf(password: string, { plugin, nonce }: Challenge): Buffer {
  const isSha2 = plugin === CACHING_SHA2;
  const hash = (...parts: Buffer[]): Buffer =>
    createHash(isSha2 ? 'sha256' : 'sha1')
      .update(Buffer.concat(parts))
      .digest();
  const hashed = hash(Buffer.from(password));
  return masked(hashed, isSha2 ? hash(hash(hashed), nonce) : hash(nonce, hash(hashed)));
}

export function proves(proof: Buffer, password: string, challenge: Challenge): boolean {
  const expected = proofOf(password, challenge);
  return proof.length === expected.length && timingSafeEqual(proof, expected);
}

export const sealed = (password: string, nonce: Buffer, publicKey: Buffer): Buffer =>
  publicEncrypt(publicKey, masked(Buffer.from(`${password}\0`), nonce));
