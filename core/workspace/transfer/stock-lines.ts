// Takes out the lines that XAMPP, WampServer, MAMP, Laragon, Homebrew and Debian come with, and that no site needs.
// They are known by what they say, since people add their own lines to the same files.
import { splitWords } from '../../config/words.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import type { Problem } from '../model/failure.ts';
import { everyEntry, firstWord, isNamed, valueOf, type Entry } from './entries.ts';
import { aliasFolder, covers, documentRoots, isAlias } from './served-folders.ts';
import { holdsOnlySampleScripts, isInStack } from './stock-folders.ts';

const TOOL =
  /^(?:php(?:my|pg|lite|sqlite|redis|memcached)admin[\d.]*|adminer|phpsysinfo|sqlbuddy|webgrind|webalizer|bitnami|mamp|xampp|php-cgi)$/;
/** Anybody may use these names, so the folder decides. */
const COMMON_NAME = /^(?:icons|error|manual|licenses|security|contrib|javascript|favicon\.ico|f?cgi-bin|perl)$/;

const PHP_HANDLER = String.raw`"?(?:application/x-httpd-php[\w-]*|php[\w-]*|fcgid-script|proxy:\S*fcgi:\S*?)"?`;
/** With any other extension, the line is the user's. */
const PHP_EXTENSIONS = String.raw`(?: \.?ph(?:p[34s]?|tml|ar))+`;
const anyOf = (...patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join('|')})$`, 'i');

const PHP_LINE = anyOf(
  `Add(?:Type|Handler) (?:${PHP_HANDLER}|text/html)${PHP_EXTENSIONS}`,
  `Action ${PHP_HANDLER} .*`,
  'PHPINIDir .*',
  'SetEnv (?:MIBDIRS|MYSQL_HOME|OPENSSL_CONF|PHP_PEAR_SYSCONF_DIR|PHPRC) .*',
);
const IN_PHP_SECTION = anyOf(`SetHandler ${PHP_HANDLER}`, PHP_LINE.source, 'Fcgid.*', String.raw`Options \+?ExecCGI`);
const USUAL_LINE = anyOf(
  String.raw`AccessFileName \.htaccess`,
  String.raw`AddType application/x-(?:compress \.Z|gzip \.gz \.tgz|bzip2 \.bz2)`,
  'RemoveType (?:es|tr)',
  'RequestHeader unset (?:Proxy early|DNT env=bad_DNT)',
  String.raw`ProxyPass(?:Reverse)? /examples/? ajp://.*`,
);

const textOf = ({ name, args }: Entry): Bytes => [name, ...splitWords(args)].join(' ');

const holdsOnly = ({ children = [] }: Entry, pattern: RegExp): boolean =>
  everyEntry(children).every((line) => line.name === '' || line.children !== undefined || pattern.test(textOf(line)));

/** `manual` for `/manual/`, and for a pattern that starts so. */
const nameOf = (url: Bytes = ''): Bytes => /^\^?\/([\w.-]+)/.exec(url)?.[1]?.toLowerCase() ?? '';

function isPhpSection(entry: Entry): boolean {
  if (!/^Files(?:Match)?$/i.test(entry.name)) return false;
  const pattern = splitWords(entry.args).at(-1) ?? '';
  const isForPhp = /^ph(?:ph|[ps34]|ar|tml)+$/i.test(pattern.replace(/[^a-z\d]/gi, ''));
  return isForPhp && (holdsOnly(entry, IN_PHP_SECTION) || /phps\$$|^\^\\\.ph/.test(pattern));
}

const isUsualSection = (entry: Entry): boolean =>
  (/^Files(?:Match)? (?:~ )?(?:\.ht\*|\^\\\.ht)$/i.test(textOf(entry)) &&
    holdsOnly(entry, /^(?:Require all denied|Satisfy All|Order \S+|Deny from all)$/i)) ||
  (/^Proxy \*$/i.test(textOf(entry)) && holdsOnly(entry, /^(?:Require all granted|Order \S+|Allow from all)$/i)) ||
  /^Directory .*htdocs\/xampp\/?$/i.test(textOf(entry));

/** The host that a stack makes for its own start page. */
export const isDefaultName = (name: Bytes = ''): boolean => /^(?:|localhost|www\.example\.com)(?::\d+)?$/i.test(name);

function isDefaultHost(entry: Entry): boolean {
  if (!isNamed(entry, 'VirtualHost')) return false;
  const name = valueOf([entry], 'ServerName');
  return name === undefined ? entry.args.startsWith('_default_') : isDefaultName(name);
}

class Stock {
  readonly taken: Entry[] = [];
  private readonly serverRoot: Bytes;
  private readonly roots: readonly Bytes[];
  /** The first part of each stock alias's path, unless an alias of the user's has it too. */
  private readonly aliases: ReadonlySet<Bytes>;

  constructor(entries: readonly Entry[], serverRoot: Bytes) {
    this.serverRoot = serverRoot;
    this.roots = documentRoots(entries);
    const lines = everyEntry(entries.filter((entry) => !isNamed(entry, 'VirtualHost') || isDefaultHost(entry)));
    const stock = lines.filter((line) => this.isStockAlias(line));
    const own = everyEntry(entries).filter((line) => isAlias(line) && !stock.includes(line));
    const namesOf = (aliases: Entry[]): Bytes[] => aliases.map((line) => nameOf(firstWord(line)));
    this.aliases = new Set(namesOf(stock).filter((name) => !namesOf(own).includes(name)));
  }

  /** In the user's hosts and sections, only what would lead nowhere is taken, along with the comments above it. */
  without(entries: readonly Entry[], isStacks: boolean): Entry[] {
    const kept: Entry[] = [];
    for (const entry of entries) {
      if (this.needsStack(entry) || (isStacks && this.isStock(entry))) {
        this.taken.push(entry);
        while (kept.at(-1)?.name === '' && kept.at(-1)?.args !== '') kept.pop();
      } else if (entry.children) {
        const isStill = isDefaultHost(entry) || (isStacks && isNamed(entry, 'IfModule'));
        kept.push({ ...entry, children: this.without(entry.children, isStill) });
      } else kept.push(entry);
    }
    return kept;
  }

  private needsStack(entry: Entry): boolean {
    if (!isNamed(entry, 'ErrorDocument')) return isNamed(entry, 'LoadFile');
    const url = splitWords(entry.args)[1] ?? '';
    return this.aliases.has(nameOf(url)) || /^\/error\/(?:HTTP|XAMPP)_\w+\.html\.var$/.test(url);
  }

  private isStock(entry: Entry): boolean {
    const text = textOf(entry);
    if (/^Location(?:Match)?$/i.test(entry.name)) return this.isStockLocation(entry);
    if (entry.children) return isPhpSection(entry) || isUsualSection(entry);
    if (/^SetEnv (?:TE?MP|TMPDIR|PATH) /i.test(text))
      return isInStack(this.serverRoot, splitWords(entry.args)[1] ?? '');
    return PHP_LINE.test(text) || USUAL_LINE.test(text) || this.isStockAlias(entry);
  }

  private isStockAlias(entry: Entry): boolean {
    const [name, folder] = [nameOf(firstWord(entry)), aliasFolder(entry)];
    if (!isAlias(entry) || folder === undefined) return false;
    if (!COMMON_NAME.test(name)) return TOOL.test(name);
    if (!isInStack(this.serverRoot, folder)) return false;
    if (/cgi-bin[\\/]?$/.test(folder)) return holdsOnlySampleScripts(folder);
    return !this.roots.some((root) => covers(root, folder));
  }

  /** One that names any other path may guard it, and stays. */
  private isStockLocation({ args }: Entry): boolean {
    const names: readonly Bytes[] = args.toLowerCase().match(/[\w-]{2,}/g) ?? [];
    const isXampps = (name: Bytes): boolean => names.includes('xampp') && (TOOL.test(name) || COMMON_NAME.test(name));
    return (
      names.length > 0 &&
      names.every((name) => this.aliases.has(name) || /^server-(?:status|info)$/.test(name) || isXampps(name))
    );
  }
}

function describe(entry: Entry): string {
  if (entry.children) return toText(`<${entry.name} ${entry.args}>`);
  return toText(/^(?:Proxy|Add|Request)/i.test(entry.name) ? textOf(entry) : `${entry.name} ${firstWord(entry) ?? ''}`);
}

export function withoutStock(entries: readonly Entry[], serverRoot: Bytes): { kept: Entry[]; leftOut: Problem[] } {
  const stock = new Stock(entries, serverRoot);
  const kept = stock.without(entries, true);
  const files = new Set(stock.taken.map(({ place }) => place?.file));
  const leftOut = Array.from(files, (file): Problem => {
    const lines = stock.taken.filter(({ place }) => place?.file === file);
    const message = `The old server's own tools, pages and settings: ${[...new Set(lines.map(describe))].join(', ')}.`;
    return { severity: 'warning', message, ...lines[0]?.place };
  });
  return { kept, leftOut };
}
