import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLiveUrl } from '../../core/live/url.ts';
import { Swap, type Side } from '../../core/modules/live_url/swap.ts';

const live: Side = { scheme: 'https', name: 'www.example.com', port: 443, domain: undefined };
const local: Side = { scheme: 'http', name: 'shop.localhost', port: 8080, domain: undefined };
const outward = new Swap(live, local);
const inward = new Swap(local, live);

const SPELLINGS = [
  ['<a href="https://www.example.com/a">', '<a href="http://shop.localhost:8080/a">'],
  ['url(//www.example.com/a.png)', 'url(//shop.localhost:8080/a.png)'],
  [String.raw`"https:\/\/www.example.com\/a"`, String.raw`"http:\/\/shop.localhost:8080\/a"`],
  [String.raw`\"https:\\\/\\\/www.example.com\"`, String.raw`\"http:\\\/\\\/shop.localhost:8080\"`],
  [String.raw`x\nhttps://www.example.com\n`, String.raw`x\nhttp://shop.localhost:8080\n`],
  [String.raw`https:\u002F\u002Fwww.example.com\u002F`, String.raw`http:\u002F\u002Fshop.localhost:8080\u002F`],
  ['?to=https%3A%2F%2Fwww.example.com%2Fa', '?to=http%3A%2F%2Fshop.localhost%3A8080%2Fa'],
  ['?to=https%3a%2f%2fwww.example.com', '?to=http%3a%2f%2fshop.localhost%3a8080'],
  ['?to=%2F%2Fwww.example.com&b', '?to=%2F%2Fshop.localhost%3A8080&b'],
  ['%3Dhttps%253A%252F%252Fwww.example.com', '%3Dhttp%253A%252F%252Fshop.localhost%253A8080'],
  ['%22https%3A%5C%2F%5C%2Fwww.example.com%22', '%22http%3A%5C%2F%5C%2Fshop.localhost%3A8080%22'],
  ['https&#x3A;&#x2F;&#x2F;www.example.com', 'http&#x3A;&#x2F;&#x2F;shop.localhost&#x3A;8080'],
  ['wss://www.example.com/feed', 'ws://shop.localhost:8080/feed'],
  ['See https://www.example.com. Or not', 'See http://shop.localhost:8080. Or not'],
  ['<!--https://www.example.com-->', '<!--http://shop.localhost:8080-->'],
];

const OTHERS = [
  'ann@www.example.com',
  'www.example.com',
  'https://www.example.com@elsewhere.org/',
  'https://www.example.com.au/',
  'https://www.example.community/',
  'https://www.example.com-old.org/',
  'https://www.example.com:8443/',
  'https://www.example.com:4430/',
  'https%3A%2F%2Fwww.example.com%3A8443',
  'https://notwww.example.com/',
  'https://cdn.example.com/',
  'https://example.com/',
  'ftp://www.example.com/',
  'https://cache.example.org/www.example.com/a.png',
];

test.each(SPELLINGS)('%s goes out as the local address, and comes back as it was', (atHost, here) => {
  expect(outward.inText(atHost)).toBe(here);
  expect(inward.inText(here)).toBe(atHost);
});

test.each(['http://www.example.com', 'https://www.example.com:443', 'HTTPS://WWW.EXAMPLE.COM'])(
  '%s would reach the live site too, and so becomes local',
  (url) => expect(outward.inText(`${url}/a`)).toBe('http://shop.localhost:8080/a'),
);

test.each(OTHERS)('%s is left alone', (text) => expect(outward.inText(text)).toBe(text));

test("a live address on localhost doesn't take a dev server's for its own", () => {
  const swap = new Swap({ ...local, name: 'localhost', port: 80 }, local);
  expect(swap.inText('http://localhost/a http://localhost:5173/b')).toBe(
    'http://shop.localhost:8080/a http://localhost:5173/b',
  );
});

const withSubdomains = new Swap({ ...live, domain: 'example.com' }, { ...local, domain: 'shop.localhost' });

test('subdomains map where the site has them', () => {
  expect(withSubdomains.inText('https://de.example.com/ //a.b.example.com https://www.example.com')).toBe(
    'http://de.shop.localhost:8080/ //a.b.shop.localhost:8080 http://shop.localhost:8080',
  );
});

test('a text gives the same result however it is cut into pieces', () => {
  const words = fc.constantFrom(...SPELLINGS.map(([text]) => text), ...OTHERS, ...':/.-%h1 \\', 'ftp:', ':443');
  const texts = fc.array(words, { maxLength: 6 }).map((parts) => parts.join(''));
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.constantFrom(outward, withSubdomains), texts, sizes, (swap, text, cuts) => {
      const feed = swap.feeder();
      let result = '';
      for (let at = 0, turn = 0; at < text.length; turn++)
        result += feed(text.slice(at, (at += cuts[turn % cuts.length])), false);
      expect(result + feed('', true)).toBe(swap.inText(text));
    }),
    { numRuns: 3000, seed: 14 },
  );
});

test.each(['first', 'data: 1\n\n', '<p>50 done...', '"https://www.example.com/"'])(
  'the piece %j is passed on at once',
  (piece) => expect(outward.feeder()(piece, false)).toBe(outward.inText(piece)),
);

test('a live address is tidied', () => {
  expect(parseLiveUrl('HTTPS://Bücher.example:443//shop')).toEqual({
    scheme: 'https',
    name: 'xn--bcher-kva.example',
    port: 443,
    path: '/shop/',
  });
});

test.each([
  ['www.example.com', 'whole address'],
  ['ftp://example.com/', 'whole address'],
  ['https://example.com/a\nb', 'whole address'],
  ['https://ann:secret@example.com/', 'password'],
  ['https://example.com/?p=1', 'without ? or #'],
  ['https://*.example.com/', 'host name'],
  ['https://example.com/100%/', 'percent sign'],
])('%j is no live address', (text, reason) => expect(parseLiveUrl(text)).toContain(reason));
