// A database's snapshots: compressed dumps in one folder, named for the time at which they were taken.
import { existsSync, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { namesIn } from '../../platform/program-folders.ts';
import { DatabaseError } from './error.ts';

const ENDING = '.sql.gz';

export interface Snapshot {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly time: number;
  readonly bytes: number;
}

export class Snapshots {
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Oldest first. */
  list(): Snapshot[] {
    return namesIn(this.folder)
      .filter((name) => name.endsWith(ENDING))
      .map((name) => name.slice(0, -ENDING.length))
      .sort((one, other) => one.localeCompare(other, 'en', { numeric: true }))
      .map((id) => {
        const { mtimeMs, size } = statSync(this.fileOf(id));
        return { id, time: Math.floor(mtimeMs), bytes: size };
      });
  }

  /** The newest, without an id. */
  find(id: string | undefined): Snapshot {
    const all = this.list();
    const found = id === undefined ? all.at(-1) : all.find((one) => one.id === id);
    if (found) return found;
    throw new DatabaseError(
      'not-found',
      all.length === 0
        ? 'This database has no snapshot. Take one with: roost db snapshot SITE'
        : `There is no snapshot ${JSON.stringify(id)}. There are: ${all.map((one) => one.id).join(', ')}.`,
    );
  }

  fileOf(id: string): string {
    return path.join(this.folder, id + ENDING);
  }

  async take(write: (file: string) => Promise<void>): Promise<Snapshot> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    for (const cutShort of namesIn(this.folder).filter((name) => name.endsWith('.tmp')))
      await rm(path.join(this.folder, cutShort), { force: true });
    // In UTC, so that the order holds when the clocks go back.
    const time = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
    let id = time;
    for (let count = 2; existsSync(this.fileOf(id)); count++) id = `${time}-${count}`;
    await write(this.fileOf(id));
    return this.find(id);
  }

  delete(id: string): Promise<void> {
    return rm(this.fileOf(this.find(id).id));
  }
}
