// The lines that say what a site's host is like.
import path from 'node:path';
import { formatLiveUrl, parseLiveUrl, type LiveUrl } from '../../live/url.ts';
import type { Bytes } from '../../text/bytes.ts';
import { fail } from '../failure-error.ts';
import type { HostFinding, HostSettings } from '../model/site.ts';
import { wordArgument } from './values.ts';

export function liveUrlOf(text: string): LiveUrl | undefined {
  const url = parseLiveUrl(text);
  return typeof url === 'string' ? undefined : url;
}

function liveUrlArgument(typed: string): Bytes {
  const url = parseLiveUrl(typed.trim());
  if (typeof url !== 'string') return wordArgument('liveUrl', formatLiveUrl(url));
  const shown = typed.replace(/(?<=\/\/).*@/, '…@');
  return fail('bad-input', `${JSON.stringify(shown)} can't be the live address: ${url}.`, { field: 'liveUrl' });
}

/** The host may run another system than this machine. */
export const isLiveFolder = (folder: string): boolean =>
  path.win32.isAbsolute(folder) && !/^(?:[a-z]:)?[/\\.]*$/i.test(folder);

function liveFolderArgument(typed: string): Bytes {
  if (isLiveFolder(typed)) return wordArgument('liveFolder', typed.replace(/[/\\]+$/, ''));
  const advice = "Give the document root's whole path on the host, such as /home/acct/public_html.";
  return fail('bad-input', `${JSON.stringify(typed)} can't be the live folder. ${advice}`, { field: 'liveFolder' });
}

interface HostLine {
  readonly directive: string;
  /** Nothing takes the line out. */
  readonly args: Bytes | undefined;
}

export function hostLines({ liveUrl, liveFolder, liveFiles, hostPhp }: Partial<HostSettings>): HostLine[] {
  const line = (directive: string, value: string | undefined, write: (value: string) => Bytes): HostLine[] =>
    value === undefined ? [] : [{ directive, args: value === '' ? undefined : write(value) }];
  return [
    ...line('RoostLiveUrl', liveUrl, liveUrlArgument),
    ...line('RoostLiveFolder', liveFolder, liveFolderArgument),
    ...line('RoostLiveFiles', liveFiles === undefined ? undefined : liveFiles ? 'On' : '', String),
    ...line('RoostHostPhp', hostPhp, String),
  ];
}

export function readHostSettings(valueOf: (directive: string) => string | undefined): HostSettings {
  const php = valueOf('RoostHostPhp')?.toLowerCase();
  return {
    liveUrl: valueOf('RoostLiveUrl') ?? '',
    liveFolder: valueOf('RoostLiveFolder') ?? '',
    liveFiles: valueOf('RoostLiveFiles')?.toLowerCase() === 'on',
    hostPhp: php === 'module' || php === 'fpm' ? php : '',
  };
}

export const settingsFrom = (findings: readonly HostFinding[]): Partial<HostSettings> =>
  Object.fromEntries(findings.map(({ setting, value }) => [setting, value]));

/** A site's origin, with the path that it is served under. */
export const withLivePath = (origin: string, liveUrl: string): string =>
  origin + (liveUrlOf(liveUrl)?.path.replace(/^\/$/, '') ?? '');
