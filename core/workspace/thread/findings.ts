// The server's errors and warnings, as the text that people read.
import path from 'node:path';
import { checkDataFiles } from '../../config/data-files.ts';
import type { ConfigError, ConfigWarning, Origin } from '../../config/problems.ts';
import type { Reading } from '../../config/reading.ts';
import { knownSites } from '../../redirects/known-sites.ts';
import type { Remedy } from '../../redirects/remedy.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import type { Failure, Fix, Place, Problem } from '../model/failure.ts';

export const toPath = (file: Bytes): string => path.normalize(toText(file));

export const toPlace = (origin: Origin | undefined): Place =>
  origin ? { file: toPath(origin.file), line: origin.line } : {};

export const enableFix = (module: string | undefined): Fix | undefined =>
  module === undefined ? undefined : { kind: 'enable-module', label: `Switch on ${module}`, module };

export function remedyFix(
  configuration: Configuration,
  host: VirtualHost,
  remedy: Remedy | undefined,
): Fix | undefined {
  const site = configuration.state.get(knownSites).names.get(host);
  if (!remedy || site === undefined) return undefined;
  return { ...remedy, site, label: remedy.kind === 'enable-https' ? 'Switch on HTTPS' : 'Set the live address' };
}

export const configFailure = ({ message, origin, missingModule }: ConfigError): Failure => ({
  code: 'configuration',
  message: toText(message),
  ...toPlace(origin),
  fix: enableFix(missingModule),
});

const repairOf = (file: Bytes): Pick<Problem, 'severity' | 'fix'> => ({
  severity: 'error',
  fix: { kind: 'repair-encoding', label: 'Repair the file', file: toPath(file) },
});

export function warningProblem({ message, origin, breaksApache }: ConfigWarning): Problem {
  const problem = { severity: 'warning', message: toText(message), ...toPlace(origin) } as const;
  return breaksApache && origin ? { ...problem, ...repairOf(origin.file) } : problem;
}

/** Each stands at the line that names the file, since the editor opens no password file. */
export const dataFileProblems = (reading: Reading): Problem[] =>
  checkDataFiles(reading).map(({ message, origin, path: file, isRepairable }) => ({
    ...warningProblem({ message, origin }),
    ...(isRepairable && repairOf(file)),
  }));
