// Reading hundreds of sites takes a while, so the thread does it while its host is still starting up.
import { statSync } from 'node:fs';
import path from 'node:path';
import type { LocalServices } from '../../request/local-services.ts';
import { orNothing } from '../files/or-nothing.ts';
import { layoutOf } from '../layout.ts';
import { loadWorkspace, type Loaded } from './load.ts';

/** The coarsest clock that a file system keeps. */
const TICK_MS = 2000;

/** Gives what was loaded, unless a file has changed, come or gone since. */
export type HeadStart = () => Loaded | undefined;

export async function loadAhead(home: string, localServices?: LocalServices): Promise<HeadStart> {
  const since = Date.now() - TICK_MS;
  const loaded = await loadWorkspace({ home, overlay: new Map(), localServices });
  const { sites, certs } = layoutOf(home);
  const files = [...loaded.report.files.keys()];
  const sources = [...files, ...new Set([sites, certs, ...files.map((file) => path.dirname(file))])];
  const isOld = (file: string): boolean => (orNothing(() => statSync(file).ctimeMs) ?? Infinity) < since;
  return () => (sources.every(isOld) ? loaded : undefined);
}
