// The warnings about each project's own configuration. It is read when a site is searched, and when a file of it changes.
import type { Problem } from '../model/failure.ts';
import type { ProjectFolders } from '../project/sources.ts';
import type { SiteFile } from './site-files.ts';

interface Reading {
  readonly files: readonly string[];
  readonly warnings: readonly Problem[];
}

export async function readProjectWarnings(folders: ProjectFolders): Promise<Reading> {
  const [{ readProjectConfiguration }, { productionWarnings }] = await Promise.all([
    import('../project/configuration.ts'),
    import('../project/production.ts'),
  ]);
  const configuration = await readProjectConfiguration(folders);
  return { files: configuration.files, warnings: productionWarnings(configuration) };
}

export class ProjectWarnings {
  /** By document root. */
  private readonly readings = new Map<string, Reading>();
  private readonly stale = new Set<string>();

  /** Gives the files that were read. */
  async read({ folder, settings: { documentRoot } }: SiteFile): Promise<readonly string[]> {
    this.stale.delete(documentRoot);
    const reading = await readProjectWarnings({ folder, documentRoot });
    this.readings.set(documentRoot, reading);
    return reading.files;
  }

  filesChanged(changed: readonly string[]): void {
    for (const [root, { files }] of this.readings)
      if (files.some((file) => changed.includes(file))) this.stale.add(root);
  }

  async update(sites: readonly SiteFile[]): Promise<void> {
    for (const site of sites) if (this.stale.has(site.settings.documentRoot)) await this.read(site);
  }

  of({ settings }: SiteFile): readonly Problem[] {
    return this.readings.get(settings.documentRoot)?.warnings ?? [];
  }
}
