// Rewrites a foreign site as one of Roost's, and says what it changed.
import { existsSync } from 'node:fs';
import { splitWords } from '../../config/words.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import { LIVE_RELOAD } from '../sites/new-site.ts';
import { directoryArgument, nameFromFolder } from '../sites/values.ts';
import { certificateLines, HIDDEN_FILES, HTTP_ADDRESS, HTTPS_ADDRESS } from '../templates.ts';
import {
  allNamed,
  BLANK,
  comment,
  everyEntry,
  firstWord,
  fromLines,
  linesOf,
  reshape,
  tidied,
  valueOf,
  type Entry,
} from './entries.ts';
import type { ForeignHost, ForeignSite } from './foreign-sites.ts';
import { covers, isAlias, servedFolders, virtualFolders } from './served-folders.ts';

export interface Draft {
  readonly name: string;
  entries: Entry[];
  readonly changes: Set<string>;
}

const isPlaceholder = (host: Bytes): boolean => /^(?:localhost|[\d.]*|\[.*|.*[*$].*)$/.test(host);

/** `shop` for www.shop.test; for a host with no name of its own, that of its folder, or of its alias if it has many folders. */
export function wantedName({ serverName, documentRoot, hosts }: ForeignSite): string {
  const lines = hosts.flatMap(({ own, inherited }) => [...inherited, ...own]);
  const alias = documentRoot === undefined ? /^\*\.(.*\..*)/.exec(valueOf(lines, 'ServerAlias') ?? '')?.[1] : undefined;
  const host = isPlaceholder(serverName) ? (alias ?? '') : serverName;
  const folder = documentRoot ?? virtualFolders(lines)[0] ?? '';
  if (isPlaceholder(host)) return nameFromFolder(toText(folder).replaceAll('\\', '/'));
  const labels = host.replace(/^www\.(?=.*\.)|\.[^.]+$/g, '').split('.');
  return labels.slice(0, 3).map(nameFromFolder).join('.');
}

/** A wildcard that matches a stranger's domain would let that stranger's pages read the site. Nobody owns .test. */
const isSafeAlias = (alias: Bytes): boolean => /\.test$/i.test(alias) || !/[*?][^.]*(?:\.[^.]*)?$/.test(alias);

const ANOTHER_PHP =
  /^(?:(?:Set|Add)Handler\s.*(?:fcgid-script|php-?fastcgi|php\d*-f?cgi|proxy:.*fcgi:)|Action\s.*php)/i;

export const leftOutComments = (entry: Entry): Entry[] => linesOf([entry]).map((line) => comment(`Left out: ${line}`));

function convertLine(entry: Entry, { name, changes }: Draft): Entry | Entry[] {
  const drop = (why: string): Entry[] => (changes.add(why), []);
  if (/^ServerName$/i.test(entry.name)) return [];
  if (/^(?:Error|Custom|Transfer)Log$/i.test(entry.name))
    return drop(`It logs to ${name}-error.log and ${name}-access.log in Roost's logs folder.`);
  if (/^SSL(?:Engine|Certificate\w+)$/i.test(entry.name))
    return drop("Its certificate comes from Roost's own authority.");
  if (ANOTHER_PHP.test(`${entry.name} ${entry.args}`)) {
    changes.add('Roost runs PHP itself, so the lines that hand it to another program are commented out.');
    return leftOutComments(entry);
  }
  if (!/^ServerAlias$/i.test(entry.name)) return entry;
  const aliases = splitWords(entry.args);
  for (const alias of aliases.filter((one) => !isSafeAlias(one)))
    changes.add(`The alias ${toText(alias)} is dropped, because it matches names that aren't yours.`);
  return aliases.some(isSafeAlias) ? { ...entry, args: aliases.filter(isSafeAlias).join(' ') } : [];
}

/** Apache serves a folder that no Require line covers, and Roost's httpd.conf doesn't. */
function grants(entries: readonly Entry[], { changes }: Draft): Entry[] {
  const deciding = allNamed(entries, 'Directory').filter(
    ({ children = [] }) => allNamed(children, 'Require').length > 0,
  );
  return [...new Set(servedFolders(entries))]
    .filter((folder) => !folder.includes('${'))
    .filter((folder) => !deciding.some((section) => covers(firstWord(section) ?? '', folder)))
    .map((folder) => {
      changes.add(`It grants access to ${toText(folder)}, since Roost serves no folder without that.`);
      return {
        name: 'Directory',
        args: directoryArgument(toText(folder)),
        children: fromLines(['Require all granted']),
      };
    });
}

function convertHost(host: ForeignHost, oldName: Bytes, draft: Draft): Entry[] {
  const { name, changes } = draft;
  const [own, inherited] = [host.own, host.inherited].map((part) => reshape(part, (line) => convertLine(line, draft)));
  // A virtual host's aliases outrank the main server's, and its sections do too, by coming later.
  const isLate = (entry: Entry): boolean => isAlias(entry) || /^Redirect/i.test(entry.name);
  const fromMain = (part: Entry[] = []): Entry[] =>
    part.length > 0 ? [BLANK, comment('From the main server:'), ...part, BLANK] : [];
  const body = [
    ...fromMain(inherited?.filter((line) => !isLate(line))),
    ...(own ?? []),
    ...fromMain(inherited?.filter(isLate)),
  ];
  const names = new Set(host.inherited.flatMap((line) => toText(line.name) || []));
  if (names.size > 0) changes.add(`It holds what it inherited from the main server: ${[...names].join(', ')}.`);
  const keepsOldName = oldName !== `${name}.localhost` && (oldName === 'localhost' || !isPlaceholder(oldName));
  changes.add(
    `It is served as ${name}.localhost on Roost's port${keepsOldName ? `, with ${toText(oldName)} as an alias` : ''}.`,
  );
  const head = [
    `ServerName ${name}.localhost`,
    ...(keepsOldName ? [`ServerAlias ${oldName}`] : []),
    `ErrorLog logs/${name}-error.log`,
    `CustomLog logs/${name}-access.log combined`,
    ...(host.isSecure ? certificateLines(name) : []),
  ];
  const tail = fromLines(['', ...HIDDEN_FILES, '', ...LIVE_RELOAD]);
  const children = [...fromLines(head), ...grants(body, draft), ...body, ...tail];
  return [
    BLANK,
    ...host.comments,
    { name: 'VirtualHost', args: host.isSecure ? HTTPS_ADDRESS : HTTP_ADDRESS, children },
  ];
}

/** What still needs a person's eye. */
function doubts({ serverName, documentRoot }: ForeignSite, entries: readonly Entry[], mainFile?: string): string[] {
  const advice = mainFile
    ? `If ${mainFile} defines it, remove this site and import that file instead.`
    : "Define it in the site's file.";
  const lines = everyEntry(entries).filter(({ name, place }) => name !== '' && place);
  const isMissing = documentRoot !== undefined && !documentRoot.includes('${') && !existsSync(toText(documentRoot));
  return [
    ...(isMissing ? [`Its folder ${toText(documentRoot)} is not on this machine. Point the site at it.`] : []),
    ...virtualFolders(entries).map(
      (folder) => `It picks a folder by the host's name. To have each as NAME.localhost, park ${toText(folder)}.`,
    ),
    ...lines
      .filter(
        ({ name, args }) => /^Re(?:direct|write)/i.test(name) && serverName !== '' && args.includes(`//${serverName}`),
      )
      .map(({ name, args }) => `This line still leads to the old address: ${toText(`${name} ${args}`)}`),
    ...lines
      .flatMap(({ args }) => args.match(/\$\{[^}:]*\}/g) ?? [])
      .map((variable) => `${toText(variable)} has no value here. ${advice}`),
  ];
}

/** `mainFile` is the one that includes the imported file, if that is only a part. */
export function convertSite(site: ForeignSite, name: string, mainFile?: string): Draft {
  const draft: Draft = { name, entries: [], changes: new Set() };
  const hosts = [...site.hosts].sort((one, other) => Number(one.isSecure) - Number(other.isSecure));
  draft.entries = tidied(hosts.flatMap((host) => convertHost(host, site.serverName, draft)));
  draft.changes.add('Live reload is on, and .ht*, .git and .env are hidden.');
  for (const doubt of doubts(site, draft.entries, mainFile)) draft.changes.add(doubt);
  return draft;
}
