// A dump that comes after its site was added may be the first to say where that site lives.
import { domainOf } from '../../live/url.ts';
import { toFailure } from '../failure-error.ts';
import { liveUrlOf } from '../sites/host-settings.ts';
import { changeSite } from '../sites/site-form.ts';
import type { Workspace } from '../workspace.ts';

/** Gives what to tell the user. A live address stays, unless it was built on the local name for want of a domain. */
export async function takeAddressFromDump(workspace: Workspace, siteName: string, dump: string): Promise<string[]> {
  const { name, folder, url, httpsUrl = url, settings } = await workspace.site(siteName);
  const { documentRoot, liveUrl, serverName } = settings;
  const old = liveUrlOf(liveUrl);
  if (old && !(domainOf(old) === serverName && [80, 443].includes(old.port))) return [];
  const { inspectProject } = await import('../project/inspection.ts');
  const { findings } = await inspectProject({ folder, documentRoot }, url, dump);
  const found = findings.find(({ places }) => places.some(({ file }) => file === dump));
  if (!found || [liveUrl, `${httpsUrl}/`].includes(found.value)) return [];
  // The import has succeeded, whatever becomes of this.
  return changeSite(workspace, { name, changes: { liveUrl: found.value } }).then(
    () => [found.text],
    (error: unknown) => [`Its live address, ${found.value}, couldn't be set. ${toFailure(error).message}`],
  );
}
