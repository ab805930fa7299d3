// Puts one origin in the place of another in text, in each of the ways in which a URL gets spelt.
import { originOf, type Address } from '../../live/url.ts';
import { defaultPortOf } from '../../text/address.ts';
import { toBuffer, type Bytes } from '../../text/bytes.ts';
import { escapeRegExp } from '../../text/escape.ts';

export interface Side extends Address {
  /** What the names of its subdomains end in, if these map too. */
  readonly domain: Bytes | undefined;
}

// Plain, percent-encoded once or twice, as an escape of JSON or JavaScript, and as a reference of HTML.
const COLONS = [':', '%3A', '%253A', '\\u003A', '\\x3A', '&#x3A;', '&#58;'];
const SLASHES = ['/', '%2F', '%252F', 'u002F', 'x2F', '&#x2F;', '&#47;'];
const BACKSLASHES = ['\\', '%5C', '%255C'];

/** No spelling of an origin is longer. */
const LONGEST = 700;

/** What would make it another host, another port or an e-mail address. */
const GOES_ON = String.raw`[\w@]|%40|(?:-{1,3}|\.|%2E)[a-z\d]|(?:${COLONS.map(escapeRegExp).join('|')})\d`;

/** `spell` gives the pattern for a literal text. The groups: scheme, colon, slashes, subdomain, the port's colon. */
function patternFor({ scheme, name, port, domain }: Side, spell: (text: Bytes) => string): string {
  const anyOf = (texts: readonly Bytes[]): string => `(?:${texts.map(spell).join('|')})`;
  const start = `(?:(${anyOf(['https', 'http', 'wss', 'ws'])})(${anyOf(COLONS)})|(?<!:|%3A))`;
  const slashes = `((?:${anyOf(BACKSLASHES)}{0,7}${anyOf(SLASHES)}){2})`;
  const below = domain === undefined ? '(?!)' : `(?:[\\w-]{1,63}${spell('.')}){1,4}`;
  const isUsual = port === defaultPortOf(scheme);
  const ports = `(?:(${anyOf(COLONS)})${anyOf(isUsual ? ['80', '443'] : [String(port)])})${isUsual ? '?' : ''}`;
  return `${start}${slashes}(?:${spell(name)}|(${below})${spell(domain ?? '')})${ports}`;
}

/** The text may break off at any character. */
const orTheEnd = (text: Bytes): string => Array.from(text, (character) => `(?:${escapeRegExp(character)}|$)`).join('');

export class Swap {
  /** Equal only for swaps that do the same. */
  readonly key: string;
  private readonly to: Side;
  /** Far quicker than `whole` at passing over a text without the name. */
  private readonly mention: RegExp;
  private readonly whole: RegExp;
  private readonly unfinished: RegExp;

  constructor(from: Side, to: Side) {
    this.key = [originOf(from), from.domain, originOf(to), to.domain].join();
    this.to = to;
    this.mention = new RegExp([from.name, from.domain ?? from.name].map(escapeRegExp).join('|'), 'i');
    this.whole = new RegExp(`${patternFor(from, escapeRegExp)}(?!${GOES_ON})`, 'gi');
    this.unfinished = new RegExp(String.raw`${patternFor(from, orTheEnd)}(?:[-.:%&\\][\w#;-]{0,8})?$`, 'gi');
  }

  inText(text: Bytes): Bytes {
    return this.swap(text, 0, text.length)[0];
  }

  /** Keeps back only the end of a chunk that may be the start of a URL, so that a stream is not held up. */
  async *inChunks(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const feed = this.feeder();
    for await (const chunk of chunks) {
      const text = feed(chunk.toString('latin1'), false);
      if (text) yield toBuffer(text);
    }
    const rest = feed('', true);
    if (rest) yield toBuffer(rest);
  }

  /** For a text that comes in pieces. Each call gives as much of the result as is certain. */
  feeder(): (piece: Bytes, isLast: boolean) => Bytes {
    let kept = '';
    /** How much of `kept` has been given already. It is there to be looked back at. */
    let given = 0;
    return (piece, isLast) => {
      const text = kept + piece;
      this.unfinished.lastIndex = Math.max(given, text.length - LONGEST);
      const doubtful = isLast ? undefined : this.unfinished.exec(text)?.index;
      const [result, end] = this.swap(text, given, doubtful ?? text.length);
      given = Math.min(end, '%3A'.length);
      kept = text.slice(end - given);
      return result;
    };
  }

  /** Also gives how far it has got, which is beyond `end` if an origin straddles that. */
  private swap(text: Bytes, start: number, end: number): [Bytes, number] {
    const { whole } = this;
    let result = '';
    let done = (whole.lastIndex = start);
    if (this.mention.test(text)) {
      for (let found = whole.exec(text); found && found.index < end; found = whole.exec(text)) {
        result += text.slice(done, found.index) + this.spelt(found);
        done = whole.lastIndex;
      }
    }
    return [result + text.slice(done, end), Math.max(done, end)];
  }

  private spelt([, scheme, colon, slashes = '', below, portColon]: RegExpExecArray): Bytes {
    const { to } = this;
    const own = to.scheme.replace('http', /^ws/i.test(scheme ?? '') ? 'ws' : 'http');
    const separator = portColon ?? colon ?? (slashes.includes('%25') ? '%253A' : slashes.includes('%') ? '%3A' : ':');
    const port = to.port === defaultPortOf(to.scheme) ? '' : `${separator}${to.port}`;
    return `${colon === undefined ? '' : own + colon}${slashes}${below === undefined ? to.name : below + (to.domain ?? '')}${port}`;
  }
}
