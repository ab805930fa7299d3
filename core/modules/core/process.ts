// Settings of the server's process.
import { mainServerOnly, serverOrHost, type Directives } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { duration } from '../../config/numbers.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { statusSettings } from '../status-settings.ts';
import { requireFolder } from './reading.ts';

/** The locks that Apache's modules have, by module. */
const MUTEXES: Record<string, readonly string[]> = {
  core: ['default', 'watchdog-callback'],
  mpm_prefork: ['mpm-accept'],
  mpm_worker: ['mpm-accept'],
  proxy: ['proxy'],
  rewrite: ['rewrite-map'],
  ssl: ['ssl-cache', 'ssl-stapling', 'ssl-stapling-refresh'],
};

function checkMutex(line: Line): void {
  const [mechanism, folder] =
    /^(?:default|none|no|yes|sem|posixsem|sysvsem|pthread|(?:file|fcntl|flock)(?::(.*))?)$/i.exec(line.arg()) ?? [];
  if (!mechanism)
    line.fail(
      `${line.arg()} is not a locking mechanism. There are default, file, fcntl, flock, sem, posixsem, sysvsem, pthread and none.`,
    );
  if (folder) requireFolder(line, line.path(folder));
  const names = line.args.slice(1).filter((name) => name.toLowerCase() !== 'omitpid');
  const known = Object.entries(MUTEXES).flatMap(([module, locks]) => (line.reading.modules.isOn(module) ? locks : []));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) line.fail(`No module that is on has a lock named ${unknown}.`);
  if (/^no(?:ne)?$/i.test(mechanism)) line.fail("Apache needs its locks, so the mechanism can't be none.");
}

export const processDirectives: Directives = {
  DefaultRuntimeDir: {
    syntax: 'directory-path',
    contexts: mainServerOnly,
    help: 'The folder for files that exist only while the server runs.',
    takes: 1,
    whileReading: true,
    apply: (line) => (line.mainSettings(serverSettings).runtimeDir = requireFolder(line, line.path())),
  },
  PidFile: {
    syntax: 'file-path',
    contexts: mainServerOnly,
    help: 'Where `roost httpd` writes its process id, for -k to find.',
    takes: 1,
    apply: (line) => (line.settings(serverSettings).pidFile = line.path()),
  },
  Mutex: {
    syntax: 'mechanism [default|name] ... [OmitPID]',
    contexts: mainServerOnly,
    default: 'default',
    help: "How Apache's processes lock what they share.",
    takes: [1, Infinity],
    noEffect: { reason: 'Roost serves from one thread, so there is nothing to lock.' },
    apply: checkMutex,
  },
  ExtendedStatus: {
    ...setsFlag(statusSettings, 'extendedStatus'),
    contexts: mainServerOnly,
    default: 'Off, or On with mod_status',
    help: 'Has mod_status count traffic and show each request.',
  },
  SeeRequestTail: {
    ...setsFlag(statusSettings, 'seeRequestTail'),
    contexts: mainServerOnly,
    help: 'Has mod_status show the last 63 characters of a long request line, not the first.',
  },
  WatchdogInterval: {
    syntax: 'seconds',
    contexts: mainServerOnly,
    help: "How often Apache's modules run their background tasks.",
    takes: 1,
    noEffect: { reason: "None of Roost's modules has such a task." },
    apply: duration,
  },
  GprofDir: {
    syntax: 'directory-path',
    contexts: serverOrHost,
    help: 'Where profiling data is written.',
    takes: 1,
    refused: 'Apache has it only when built for profiling with gprof.',
  },
};
