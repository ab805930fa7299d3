import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Splitter } from '../../../core/services/database/dump/sql/splitter.ts';

function split(chunks: string[]) {
  const splitter = new Splitter();
  return [...chunks, undefined].flatMap((chunk) => [...splitter.read(chunk)]);
}

const SCRIPT = String.raw`/*M!999999\- enable the sandbox mode */
-- It's a comment; really
/* So is
this; ' */ SELECT 'a;\'', "b;""", ${'`c;\\`'} -- d; '
  # e; "
  , 1--1 /* f; ' */;
delimiter $$
CREATE PROCEDURE p() BEGIN DO 1; END$$
DELIMITER //
DO 4/2 //
DELIMITER ;
USE shop
INSERT INTO t (a) VALUES
(1, '),('), (2, f(3)) ON DUPLICATE KEY UPDATE a = VALUES(a), b = 1;
/*!40101 SET x = 1 */; DO 2`;

test('a script is cut where the mysql client cuts it, and each statement knows its line', () => {
  expect(split([SCRIPT])).toMatchObject([
    { kind: 'comment', line: 2 },
    { line: 4, text: expect.stringMatching(/^SELECT 'a;[^]*f; ' \*\/$/) },
    { line: 8, text: 'CREATE PROCEDURE p() BEGIN DO 1; END' },
    { line: 10, text: 'DO 4/2 ' },
    { line: 12, text: 'USE shop' },
    {
      kind: 'rows',
      headLine: 13,
      head: 'INSERT INTO t (a) VALUES\n',
      line: 14,
      text: expect.stringMatching(/^\(1,.*b = 1$/),
    },
    { line: 15, text: '/*!40101 SET x = 1 */' },
    { line: 15, text: 'DO 2' },
  ]);
});

test('it makes no difference where the chunks end', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(SCRIPT.length), { maxLength: 200, size: 'max' }), (cuts) => {
      const ends = [0, ...cuts.sort((a, b) => a - b), SCRIPT.length];
      expect(split(ends.slice(1).map((end, at) => SCRIPT.slice(ends[at], end)))).toEqual(split([SCRIPT]));
    }),
  );
});

test.each([
  ['many rows', '(1),', '(1);'],
  ['one row', 'x', "');"],
])('an INSERT of %s is handed on as it is read, a part at a time', (name, filler, end) => {
  const splitter = new Splitter();
  const chunk = name === 'one row' ? filler.repeat(2 ** 16) : `('${'x'.repeat(2 ** 16)}'),${filler}`;
  let held = 0;
  function read(text: string) {
    held += text.length;
    for (const piece of splitter.read(text)) held -= piece.text.length;
    expect(held).toBeLessThan(4 * 2 ** 20);
  }
  read(`INSERT INTO t VALUES ${name === 'one row' ? "('" : ''}`);
  for (let count = 0; count < 400; count++) read(chunk);
  read(end);
});
