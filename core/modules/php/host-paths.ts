// PHP's settings that name a place on the site's host.
import fs from 'node:fs';
import path from 'node:path';
import { isAbsoluteAnywhere, type MovedPaths } from '../../config/moved-paths.ts';
import { isPathList } from '../../php/ini.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';

/** These hold a URL's path, which may well start like a folder. */
const URL_PATH = /^(?:session\.cookie_path|docref_root)$/;

export function localValue(moved: MovedPaths, name: Bytes, value: Bytes): Bytes {
  if (URL_PATH.test(name)) return value;
  if (!isPathList(name)) return moved.find(value) ?? moved.replaceIn(value);
  // PHP may have written the line here, with this machine's separator.
  const entries = value.match(/(?:[a-z]:(?=[/\\])|\w+:\/\/)?[^:;]+/gi) ?? [];
  const local = entries.map((entry) => moved.find(entry) ?? entry);
  const contents = name === 'open_basedir' ? entries.flatMap((entry) => moved.findContent(entry) ?? []) : [];
  const isSame = !moved.isFromWindows && contents.length === 0 && local.every((entry, at) => entry === entries[at]);
  return isSame ? value : [...local, ...contents].join(path.delimiter);
}

/** A panel keeps sessions in a folder of its own, and without that no login would work. */
export function whyOnlyOnHost(name: Bytes, written: Bytes, local: Bytes): Bytes | undefined {
  if (name !== 'session.save_path' || written !== local) return undefined;
  const folder = written.slice(written.lastIndexOf(';') + 1);
  if (!isAbsoluteAnywhere(folder) || /[?]|\.sock\b/.test(folder) || fs.existsSync(diskPath(folder))) return undefined;
  return `This machine has no folder ${folder}, and keeps sessions in PHP's usual one`;
}
