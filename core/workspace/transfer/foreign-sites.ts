// Finds the sites in another server's configuration, and what each inherits from its main server.
import { toText, type Bytes } from '../../text/bytes.ts';
import type { Place, Problem } from '../model/failure.ts';
import { firstWord, isNamed, valueOf, type Entry } from './entries.ts';
import { covers, isAlias, overlaps, servedFolders, virtualFolders } from './served-folders.ts';
import { holdsOnlyStartPage } from './stock-folders.ts';
import { isDefaultName } from './stock-lines.ts';

export interface ForeignHost {
  /** Missing for the main server. */
  readonly address: Bytes | undefined;
  readonly isSecure: boolean;
  readonly comments: readonly Entry[];
  readonly own: readonly Entry[];
  /** The main server's lines that bear on it, each after its comments. */
  readonly inherited: readonly Entry[];
}

/** A virtual host, or an HTTP one and its HTTPS twin. */
export interface ForeignSite {
  /** Empty if it has none. */
  readonly serverName: Bytes;
  readonly documentRoot: Bytes | undefined;
  readonly hosts: ForeignHost[];
  readonly place: Place | undefined;
}

/** An entry, and the comments right above it. */
interface Commented {
  readonly entry: Entry;
  readonly comments: readonly Entry[];
}

/** What concerns the server and not its sites, and the stock look of its listings and error pages. */
const SERVER_WIDE = new RegExp(
  `^(?:${String.raw`Server\w+ DocumentRoot Listen\w* NameVirtualHost \w+Log LogLevel ErrorLogFormat LogFormat SSL\w+
    Protocols? H2\w+ Timeout \w*KeepAlive\w* RequestReadTimeout HostnameLookups UseCanonicalName Enable\w+ TypesConfig
    AddIcon\w* DefaultIcon Index\w+ ReadmeName HeaderName AddLanguage LanguagePriority ForceLanguagePriority AddCharset
    BrowserMatch UserDir DefaultType TraceEnable ProxyRequests Rewrite\w+`.replace(/\s+/g, '|')})$`,
  'i',
);

function withComments(entries: readonly Entry[]): Commented[] {
  let comments: Entry[] = [];
  return entries.flatMap((entry) => {
    const above = comments;
    comments = entry.name === '' && entry.args !== '' ? [...above, entry] : [];
    return entry.name === '' ? [] : { entry, comments: above };
  });
}

function bearsOn(entry: Entry, folders: readonly Bytes[]): boolean {
  const pattern = firstWord(entry) ?? '';
  if (!isNamed(entry, 'Directory') || pattern === '~') return true;
  return folders.some((folder) => overlaps(pattern, folder));
}

const hasOwnContent = ({ children = [] }: Entry): boolean =>
  children.some(({ name }) => /^(?:(?:Virtual)?DocumentRoot(?:IP)?|ProxyPass|Redirect\w*)$/i.test(name));

function hostOf({ entry, comments }: Commented, main: readonly Commented[], mainRoot: Entry | undefined): ForeignHost {
  const written = entry.children ?? [];
  const own = hasOwnContent(entry) || !mainRoot ? written : [mainRoot, ...written];
  const folders = [...servedFolders(own), ...servedFolders(main.map((line) => line.entry))];
  const isSecure = /^on$/i.test(valueOf(own, 'SSLEngine') ?? '') || /^\S+:443$/.test(entry.args);
  const inherited = main
    .filter((line) => bearsOn(line.entry, folders))
    .flatMap((line) => [...line.comments, line.entry]);
  return { address: entry.args || undefined, isSecure, comments, own, inherited };
}

function serverWideProblems(lines: readonly Commented[]): Problem[] {
  const byFile = new Map<string | undefined, Set<string>>();
  for (const { name, place } of lines.map(({ entry }) => entry))
    byFile.set(place?.file, (byFile.get(place?.file) ?? new Set<string>()).add(toText(name)));
  return Array.from(byFile, ([file, names]) => ({
    severity: 'warning',
    file,
    message: `Settings of the whole server, where Roost keeps its own: ${[...names].join(', ')}.`,
  }));
}

/** Why a site is not the user's, if it isn't. */
function stockKind({ serverName, documentRoot, hosts }: ForeignSite): string | undefined {
  const lines = hosts.flatMap(({ own, inherited }) => [...own, ...inherited]);
  if (documentRoot === undefined || virtualFolders(lines).length > 0) return undefined;
  const isSample = serverName === 'www.example.com' && /(?:apache|httpd)[^\\/]*[\\/]htdocs$/i.test(documentRoot);
  if (isSample || /dummy-host/.test(documentRoot)) return "is one of Apache's examples";
  const hasMore = lines.some((line) => isAlias(line) || /^(?:ProxyPass|Redirect|RewriteRule)/i.test(line.name));
  const isBare = isDefaultName(serverName) && !hasMore && holdsOnlyStartPage(documentRoot);
  return isBare ? "holds only the old server's start page" : undefined;
}

/** `isForHosts` tells whether Roost takes a directive inside a virtual host. */
export function findSites(
  entries: readonly Entry[],
  isForHosts: (name: Bytes) => boolean,
): { sites: ForeignSite[]; leftOut: Problem[] } {
  const lines = withComments(entries);
  const declared = lines.filter(({ entry }) => isNamed(entry, 'VirtualHost'));
  const others = lines.filter(({ entry }) => !isNamed(entry, 'VirtualHost'));
  const isInherited = ({ entry: { name } }: Commented): boolean => isForHosts(name) && !SERVER_WIDE.test(name);
  const main = others.filter(isInherited);
  const mainRoot = others.findLast(({ entry }) => isNamed(entry, 'DocumentRoot'))?.entry;
  const mainPlace = (mainRoot ?? others.find(({ entry }) => virtualFolders([entry]).length > 0)?.entry)?.place;
  // A virtual host doesn't inherit these, so they are the main server's own.
  const mainOwn = others.filter(({ entry }) => mainRoot && (entry === mainRoot || /^Rewrite/i.test(entry.name)));
  const sites: ForeignSite[] = [];
  const add = (line: Commented): void => {
    const host = hostOf(line, main, mainRoot);
    const serverName = (valueOf(host.own, 'ServerName') ?? '').toLowerCase().replace(/^\w+:\/\/|:\d+$/g, '');
    const documentRoot = valueOf(host.own, 'DocumentRoot');
    // The stock HTTPS host has a made-up name, and serves the main server's folder.
    const isTwin = (site: ForeignSite): boolean =>
      site.hosts.every(({ isSecure }) => isSecure !== host.isSecure) &&
      (serverName === '' || host.address?.startsWith('_default_')
        ? site.documentRoot === documentRoot
        : site.serverName === serverName);
    const at = sites.findIndex(isTwin);
    const twin = sites[at];
    if (twin) sites[at] = { ...twin, documentRoot: twin.documentRoot ?? documentRoot, hosts: [...twin.hosts, host] };
    else sites.push({ serverName, documentRoot, hosts: [host], place: line.entry.place });
  };
  const servesMainRoot = ({ entry }: Commented): boolean => {
    const [root, wanted] = [valueOf([entry], 'DocumentRoot'), firstWord(mainRoot)];
    if (/:443\b/.test(entry.args)) return false;
    if (root === undefined) return !hasOwnContent(entry) && isDefaultName(valueOf([entry], 'ServerName'));
    return wanted !== undefined && covers(root, wanted) && covers(wanted, root);
  };
  if (mainPlace && !declared.some(servesMainRoot)) {
    const children = mainOwn.flatMap(({ comments, entry }) => [...comments, entry]);
    add({ entry: { name: 'VirtualHost', args: '', children, place: mainPlace }, comments: [] });
  }
  declared.forEach(add);
  const isKept = (line: Commented): boolean =>
    line.entry === mainRoot ||
    sites.some(({ hosts }) => hosts.some(({ own, inherited }) => [...own, ...inherited].includes(line.entry)));
  const unused = main
    .filter((line) => !isKept(line))
    .map(({ entry }): Problem => ({
      severity: 'warning',
      message: `<${toText(`${entry.name} ${entry.args}`)}> is for a folder that no site serves.`,
      ...entry.place,
    }));
  const serverWide = serverWideProblems(others.filter((line) => !isInherited(line) && !isKept(line)));
  const stock = sites.flatMap((site) => {
    const kind = stockKind(site);
    const message = `The host for ${toText(site.documentRoot ?? '')} ${kind ?? ''}.`;
    return kind ? { site, problem: { severity: 'warning', message, ...site.place } as const } : [];
  });
  return {
    sites: sites.filter((site) => !stock.some((one) => one.site === site)),
    leftOut: [...stock.map(({ problem }) => problem), ...(sites.length > 0 ? unused : []), ...serverWide],
  };
}
