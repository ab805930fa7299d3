// Tells the folders that a stack such as XAMPP brings from those that its user has filled.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { toText, type Bytes } from '../../text/bytes.ts';
import { orNothing } from '../files/or-nothing.ts';
import { covers } from './served-folders.ts';

const USUAL_HOMES =
  /^\/(?:usr|opt\/homebrew|Library\/WebServer|var\/www\/cgi-bin)\b|[\\/](?:xampp|lampp|mamp|wamp(?:64)?|laragon|apache24)[\\/]/i;

/** Whether a path lies in the installation whose Apache has that root. */
export function isInStack(serverRoot: Bytes, file: Bytes): boolean {
  const home = serverRoot.replace(/(?:[\\/](?:bin|conf))?[\\/]apache\d*(?:[\\/][^\\/]+)?$/i, '');
  return USUAL_HOMES.test(file) || (home !== '' && covers(home, file));
}

const namesIn = (folder: Bytes): string[] =>
  (orNothing(() => readdirSync(toText(folder))) ?? []).filter((name) => !name.startsWith('.'));

export const holdsOnlySampleScripts = (folder: Bytes): boolean =>
  namesIn(folder).every((name) => /^(?:printenv|test-cgi|perltest|cgi\.cgi)/.test(name));

const BESIDE_START_PAGE =
  /^(?:dashboard|xampp|img|webalizer|applications\.html|bitnami\.css|favicon\.ico|cgi-bin|wamp(?:langues|themes)|add_vhost\.php|test_?(?:mysql|sockets)\.php|MAMP-.*\.png)$/i;
const START_PAGE =
  /\/(?:dashboard|xampp)\/|wampserver|laragon\.org|Welcome to MAMP|MAMP-PRO-Logo|It works!|Apache2 \w+ Default Page/i;

export function holdsOnlyStartPage(folder: Bytes): boolean {
  const others = namesIn(folder).filter((name) => !BESIDE_START_PAGE.test(name));
  const isStartPage = (name: string): boolean =>
    /^index\.(?:php|html)$/.test(name) &&
    START_PAGE.test(orNothing(() => readFileSync(path.join(toText(folder), name), 'latin1')) ?? '');
  return others.length > 0 && others.every(isStartPage);
}
