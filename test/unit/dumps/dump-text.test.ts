import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { readDumpText } from '../../../core/services/database/dump/dump-text.ts';
import { tempFolder } from '../../support/folders.ts';
import { describeWith } from '../../support/suites.ts';

const SQL = "-- é\nINSERT INTO t VALUES ('🍣');\n".repeat(5000);
const WINDOWS = SQL.replaceAll('\n', '\r\n');

function folderOf(files: Record<string, string | Buffer>) {
  const folder = tempFolder(files);
  onTestFinished(folder.remove);
  return folder.path;
}

async function read(content: string | Buffer) {
  let text = '';
  for await (const piece of readDumpText(path.join(folderOf({ dump: content }), 'dump'))) text += piece;
  return text;
}

test.each([
  ['UTF-8 with a mark and CRLF', `\ufeff${WINDOWS}`],
  ['UTF-16', Buffer.from(`\ufeff${WINDOWS}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(SQL, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${SQL}`, 'utf16le').swap16()],
  ['lines that end in CR', SQL.replaceAll('\n', '\r')],
  ['gzip', gzipSync(SQL)],
  ['gzip twice over, as some downloads are', gzipSync(gzipSync(SQL))],
])('a dump in %s is read', async (_, content) => {
  expect(await read(content)).toBe(SQL);
});

test.each([
  ['<!DOCTYPE html>', 'holds HTML'],
  ['--\n-- PostgreSQL database dump', 'comes from PostgreSQL'],
  ['BZh91AY&SY', 'packed with bzip2'],
  [gzipSync(`${'\0'.repeat(257)}ustar\0`), 'is a tar archive'],
])('another kind of file is named (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('a missing file is named', async () => {
  const file = path.join(folderOf({}), 'gone.sql');
  await expect(readDumpText(file)[Symbol.asyncIterator]().next()).rejects.toThrow(`There is no file ${file}.`);
});

describeWith(['zip'], 'a zip', () => {
  function zip(files: Record<string, string | Buffer>, ...flags: string[]) {
    const cwd = folderOf(files);
    execFileSync('zip', ['-qr', ...flags, 'all.zip', '.'], { cwd });
    return fs.readFileSync(path.join(cwd, 'all.zip'));
  }

  test("gives its SQL files in order, without Finder's twins", async () => {
    const files = { 'db/10.sql.gz': gzipSync('c'), 'db/2.SQL': SQL, '__MACOSX/db/._2.SQL': 'x', 'readme.txt': 'x' };
    expect(await read(zip(files))).toBe(`${SQL}c`);
  });

  test('gives its only file, whatever the name', async () => {
    expect(await read(zip({ backup: SQL, '.DS_Store': 'x' }))).toBe(SQL);
  });

  test('that is no dump, or is damaged, says so', async () => {
    await expect(read(zip({ a: '', b: '' }))).rejects.toThrow('holds no .sql file');
    await expect(read(zip({ 'a.sql': '', 'plugin/uninstall.sql': '' }))).rejects.toThrow('several folders');
    await expect(read(zip({ 'a.sql': SQL }, '-Psecret'))).rejects.toThrow('has a password');
    await expect(read(zip({ 'a.sql': SQL }).subarray(0, 200))).rejects.toThrow('damaged or was cut short');
    await expect(read(zip({ 'a.sql': SQL }, '-0').fill('x', 900, 901))).rejects.toThrow('checksum is wrong');
  });
});
