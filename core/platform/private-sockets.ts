// Sockets that only this user can reach.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** A socket's whole path may have 103 bytes on macOS, and 107 on Linux. */
const LONGEST_PARENT = 60;

export const hasSocketFiles = (platform: NodeJS.Platform = process.platform): boolean => platform !== 'win32';

/** A new folder that only this user can enter, whose path is short enough for sockets. */
export function makeSocketFolder(prefix: string): string {
  const usual = os.tmpdir();
  const fits = !hasSocketFiles() || Buffer.byteLength(usual) <= LONGEST_PARENT;
  return fs.mkdtempSync(path.join(fits ? usual : '/tmp', prefix));
}

/** A new address to listen on. On Windows it is a named pipe, to which other users can't write. */
export const newSocketPath = (folder: string, platform: NodeJS.Platform = process.platform): string =>
  hasSocketFiles(platform)
    ? path.posix.join(folder, `${randomUUID().slice(0, 8)}.sock`)
    : `\\\\.\\pipe\\roost-${randomUUID()}`;
