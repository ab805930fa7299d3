import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const projectRoot = path.resolve(import.meta.dirname, '../..');

export interface TempFolder {
  path: string;
  /** Writes files, keyed by their relative paths. A path that ends in a slash is a folder. */
  write(files: Record<string, string | Buffer>): void;
  read(name: string): string;
  remove(): void;
}

export function tempFolder(files: Record<string, string | Buffer> = {}, parent = os.tmpdir()): TempFolder {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(parent, 'roost-')));
  // Apache and PHP-FPM give up root before they read it.
  fs.chmodSync(root, 0o755);
  const folder: TempFolder = {
    path: root,
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        const target = path.join(root, name);
        fs.mkdirSync(name.endsWith('/') ? target : path.dirname(target), { recursive: true });
        if (!name.endsWith('/')) fs.writeFileSync(target, content);
      }
    },
    read: (name) => fs.readFileSync(path.join(root, name), 'utf8'),
    remove: () => fs.rmSync(root, { recursive: true, force: true, maxRetries: 3 }),
  };
  folder.write(files);
  return folder;
}

/** Debian links a package's parts together from several places, some of which only root may read. */
export function copyPackage(from: string, to: string, leaveOut: RegExp): void {
  const filter = (file: string) => !leaveOut.test(file) && fs.existsSync(file);
  fs.cpSync(from, to, { recursive: true, dereference: true, filter });
}
