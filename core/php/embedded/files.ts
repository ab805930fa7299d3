// The embedded PHP's file system, and the machine's disk within it.
import fs from 'node:fs';
import type { PHP } from '@php-wasm/universal';
import { guestPath, guestRoots } from '../../platform/php-locations.ts';

interface FileNode {
  readonly mount: { readonly type: unknown };
}

export interface GuestSocket {
  readonly peers: Readonly<Record<string, { readonly socket: unknown }>>;
  readonly recv_queue: readonly unknown[];
}

/** Emscripten's file system, as far as the library has no method for it. */
export interface Files {
  readonly ErrnoError: new (code: number) => Error;
  readonly filesystems: { readonly NODEFS: { realPath(node: FileNode): string } };
  getStream(descriptor: number): { node: { sock?: GuestSocket } } | undefined;
  lookupPath(path: string): { node: object };
  /** `wanted` has some of r, w and x. Gives 0, or the number of an error. */
  nodePermissions: (node: FileNode, wanted: string) => number;
  registerDevice(device: number, operations: object): void;
  stat(path: string): { rdev: number };
  writeFile(path: string, content: string | Uint8Array): void;
}

export async function mountDisk(php: PHP): Promise<void> {
  for (const root of guestRoots(() => fs.readdirSync('/'))) {
    if (!fs.existsSync(root) || !fs.statSync(root).isDirectory()) continue;
    await php.mount(guestPath(root).replace(/\/$/, ''), (_, files, point) => {
      const disk = files.filesystems.NODEFS;
      if (!disk) throw new Error('this build has no access to the disk');
      php.mkdir(point);
      files.mount(disk, { root: fs.realpathSync(root) }, point);
      return () => undefined;
    });
  }
}

const ACCESS = Object.entries({ r: fs.constants.R_OK, w: fs.constants.W_OK, x: fs.constants.X_OK });

function systemAllows(file: string, wanted: string): boolean {
  const mode = ACCESS.reduce((bits, [letter, bit]) => (wanted.includes(letter) ? bits | bit : bits), 0);
  try {
    fs.accessSync(file, mode);
    return true;
  } catch {
    return false;
  }
}

/** Emscripten goes by the mode that a file had when it was first seen, and so misses a later chmod, an ACL, and root. */
export function leaveRefusalsToSystem(files: Files): void {
  const byMode = files.nodePermissions;
  const disk = files.filesystems.NODEFS;
  files.nodePermissions = (node, wanted) => {
    const refusal = byMode(node, wanted);
    return refusal && node.mount.type === disk && systemAllows(disk.realPath(node), wanted) ? 0 : refusal;
  };
}
