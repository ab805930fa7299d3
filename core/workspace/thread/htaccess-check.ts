// Reads .htaccess files as a request would, without one.
import { OVERRIDE_CLASSES } from '../../config/directive.ts';
import type { Overrides } from '../../config/place.ts';
import { baseName, resolvePath } from '../../platform/disk-paths.ts';
import type { Configuration } from '../../request/configuration.ts';
import { parseAccessFile, readingFor } from '../../request/files/htaccess.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import { overrideSettings } from '../../request/settings/core-settings.ts';
import { toBytes, type Bytes } from '../../text/bytes.ts';
import { toFailure, toProblem } from '../failure-error.ts';
import type { Problem } from '../model/failure.ts';
import { configFailure, dataFileProblems, warningProblem } from './findings.ts';
import type { ConfigSource, HtaccessQuery, HtaccessReport } from './protocol.ts';
import type { SiteHosts } from './site-hosts.ts';

const EVERYTHING: Overrides = {
  classes: OVERRIDE_CLASSES,
  options: undefined,
  list: [],
  skipForbidden: false,
  skipUnknown: false,
};

function overridesAt(host: VirtualHost, file: Bytes): Overrides {
  let { config } = host;
  for (let slash = file.indexOf('/'); slash >= 0; slash = file.indexOf('/', slash + 1)) {
    for (const { section } of host.directories.at(file.slice(0, slash + 1))) config = config.with(section);
  }
  return config.get(overrideSettings);
}

interface Findings {
  readonly problems: Problem[];
  readonly modules: string[];
}

function checkOne(
  configuration: Configuration,
  host: VirtualHost | undefined,
  file: string,
  unsaved?: Uint8Array,
): Findings {
  const name = resolvePath('/', toBytes(file));
  const overrides = host ? overridesAt(host, name) : EVERYTHING;
  const isAccessFile = baseName(name) !== '.user.ini';
  if (isAccessFile && overrides.classes.length + overrides.list.length === 0 && !overrides.skipForbidden) {
    return {
      problems: [{ severity: 'warning', file, message: 'This file is not read, because AllowOverride is None.' }],
      modules: [],
    };
  }
  try {
    const server = host ?? configuration.main;
    const saved = readingFor(configuration, server);
    const readFile = (path: Bytes): Buffer => (unsaved && path === name ? Buffer.from(unsaved) : saved.readFile(path));
    const start = { ...saved, readFile };
    const review = (): Problem[] =>
      configuration.modules
        .flatMap((module) => module.review?.({ path: name, host: server, reading: start, overrides }) ?? [])
        .map(warningProblem);
    if (!isAccessFile) return { problems: review(), modules: [] };
    const { error, reading } = parseAccessFile(start, server, name, overrides);
    const modules = [...(reading.uses.get(name)?.keys() ?? []), ...(error?.missingModule ? [error.missingModule] : [])];
    return {
      problems: [
        ...(error ? [toProblem(configFailure(error))] : []),
        ...reading.warnings.map(warningProblem),
        ...dataFileProblems(reading),
        ...(error ? [] : review()),
      ],
      modules,
    };
  } catch (error) {
    return {
      problems: [{ severity: 'error', file, message: `It can't be read: ${toFailure(error).message}` }],
      modules: [],
    };
  }
}

export function checkHtaccessFiles(
  configuration: Configuration,
  sites: SiteHosts,
  queries: readonly HtaccessQuery[],
  overlay: ConfigSource['overlay'],
): HtaccessReport {
  const hosts = new Map<string | undefined, VirtualHost>([...sites].map(([host, site]) => [site, host]));
  const checked = queries.map(({ file, site }) => ({
    site,
    ...checkOne(configuration, hosts.get(site), file, overlay.get(file)),
  }));
  return {
    problems: checked.flatMap(({ site, problems }) => problems.map((problem) => ({ site, problem }))),
    uses: checked.flatMap(({ site, modules }) => modules.map((module) => ({ site, module }))),
  };
}
