import * as v from 'valibot';
import { startOnFreePort } from '../../workspace/port-moves.ts';
import { changeSettings, getSettings } from '../../workspace/settings.ts';
import { syncParkedSites } from '../../workspace/sites/parked.ts';
import { call, flag, level, none, port, texts } from './call.ts';

const settings = v.strictObject({
  httpPort: port,
  httpsPort: port,
  logLevel: level,
  parkedFolders: texts,
  strictEncoding: flag,
});

export const serverCalls = {
  getState: call(none, ({ workspace }) => Promise.resolve(workspace.state)),
  /** A server that can't start is no failed call: the state says `failed`, and why. */
  start: call(none, ({ workspace }) => startOnFreePort(workspace)),
  stop: call(none, ({ workspace }) => workspace.stop()),
  restart: call(none, ({ workspace }) => workspace.stop().then(() => workspace.start())),
  /** Stops the server. A headless host also exits. */
  shutDown: call(none, async ({ workspace, onShutDown }) => {
    await workspace.stop();
    // After the answer has gone out.
    setImmediate(() => onShutDown?.());
  }),
  /** Applies the files as they are on disk now. */
  reload: call(none, ({ workspace }) => workspace.reload()),

  getSettings: call(none, ({ workspace }) => getSettings(workspace)),
  changeSettings: call(v.partial(settings), async ({ workspace }, changes) => {
    const changed = await changeSettings(workspace, changes);
    if (changes.parkedFolders) await syncParkedSites(workspace);
    return changed;
  }),
  listPhpVersions: call(none, ({ workspace }) => workspace.thread.calls.listPhpVersions()),
  getAuthority: call(none, async ({ workspace }) =>
    (await import('../../workspace/certificates/trust.ts')).describeAuthority(workspace.layout.certs),
  ),
  trustAuthority: call(v.object({ trusted: flag }), async ({ workspace }, { trusted }) =>
    (await import('../../workspace/certificates/trust.ts')).setAuthorityTrust(workspace.layout.certs, trusted),
  ),
};
