// The system's users and groups.
import fs from 'node:fs';
import os from 'node:os';
import { toBytes, toText, type Bytes } from '../text/bytes.ts';
import { runBlocking } from './run.ts';

/** The fields of each row of /etc/passwd or /etc/group. */
function rowsOf(file: string): Bytes[][] {
  try {
    return fs
      .readFileSync(file, 'latin1')
      .split('\n')
      .map((row) => row.split(':'));
  } catch {
    return [];
  }
}

const nameIn = (file: string, id: number): Bytes | undefined =>
  rowsOf(file).find((fields) => fields[2] === String(id))?.[0];

/** On macOS and Windows people's accounts are in no such file, but the one who runs Roost is known anyway. */
export const userName = (uid: number): Bytes | undefined =>
  nameIn('/etc/passwd', uid) ?? (uid === (process.getuid?.() ?? 0) ? toBytes(os.userInfo().username) : undefined);

export const groupName = (gid: number): Bytes | undefined => nameIn('/etc/group', gid);

/** With forward slashes. Undefined for a user who isn't known. */
export function homeFolder(user: Bytes): Bytes | undefined {
  const listed = rowsOf('/etc/passwd').find(([name]) => name === user)?.[5];
  const isSelf = listed === undefined && user === toBytes(os.userInfo().username);
  return isSelf ? toBytes(os.homedir()).replaceAll('\\', '/') : listed;
}

export type AccountKind = 'user' | 'group';

const DATABASES = { user: 'passwd', group: 'group' };

/** The command that prints an account from the system's directory, and nothing if there is none. Windows has none. */
export function accountQuery(platform: NodeJS.Platform, kind: AccountKind, name: string): string[] | undefined {
  if (platform === 'win32') return undefined;
  return platform === 'darwin'
    ? ['dscacheutil', '-q', kind, '-a', 'name', name]
    : ['getent', '--', DATABASES[kind], name];
}

/** Where the system can't be asked, the account gets the benefit of the doubt. */
export function hasAccount(kind: AccountKind, name: Bytes): boolean {
  if (rowsOf(`/etc/${DATABASES[kind]}`).some(([listed]) => listed === name)) return true;
  const [program, ...args] = accountQuery(process.platform, kind, toText(name)) ?? [];
  if (program === undefined || name.includes('\0')) return program === undefined;
  return runBlocking({ program, args }, 5000) !== '';
}
