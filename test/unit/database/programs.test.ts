import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { routeToDatabase } from '../../../core/php/database.ts';
import { databaseFolders, howToGetDatabase } from '../../../core/platform/database-locations.ts';
import { ServerPrograms } from '../../../core/services/database/server/programs.ts';
import { tempFolder } from '../../support/folders.ts';

/** Each folder's mysqld only says its version. */
function machineWith(...names: string[]) {
  const folder = tempFolder();
  onTestFinished(() => folder.remove());
  const install = (name: string, version: string) => {
    folder.write({ [`${name}/mysqld`]: `#!/bin/sh\necho "$0  Ver ${version} for Linux"\n` });
    fs.chmodSync(path.join(folder.path, name, 'mysqld'), 0o755);
  };
  const programs = new ServerPrograms(() => names.map((name) => path.join(folder.path, name)));
  const choose = async (kind?: 'MariaDB' | 'MySQL', version = '') =>
    (await programs.choose(undefined, kind && { kind, version }, '/data')).version;
  return { install, choose };
}

describe.skipIf(process.platform === 'win32')('choosing a server', () => {
  test('with none, it says how to get one, and then notices it', async () => {
    const { install, choose } = machineWith('a');
    await expect(choose()).rejects.toThrow(/no MariaDB or MySQL server on this machine\. Install/);
    install('a', '8.4.2');
    expect(await choose()).toBe('8.4.2');
  });

  test('new data gets the first, and old data the one that made it, or else a newer one', async () => {
    const { install, choose } = machineWith('old', 'a', 'b', 'c');
    install('old', '5.5.62');
    install('a', '8.4.2');
    install('b', '11.4.3-MariaDB');
    install('c', '10.11.6-MariaDB-0+deb12u1');
    expect(await choose()).toBe('8.4.2');
    expect(await choose('MariaDB', '10.11.9')).toBe('10.11.6');
    expect(await choose('MariaDB', '10.6.1')).toBe('11.4.3');
    await expect(choose('MySQL', '8.4.3')).rejects.toThrow("made by MySQL 8.4.3, which MySQL 8.4.2 can't open");
  });
});

test('the PATH comes before the usual places', () => {
  const windows = databaseFolders({ PATH: 'D:\\db\\bin' }, 'C:\\Users\\me', 'win32');
  expect(windows[0]).toBe('D:/db/bin');
  expect(windows).toContain('C:/xampp/mysql/bin');
  expect(databaseFolders({}, '/Users/me', 'darwin')).toContain('/opt/homebrew/opt/*/bin');
});

test.each([
  ['linux', 'ID=linuxmint\nID_LIKE="ubuntu debian"\n', 'apt install mariadb-server'],
  ['linux', 'ID=fedora\n', 'dnf install mariadb-server'],
  ['darwin', '', 'brew install mariadb'],
  ['win32', '', 'winget install'],
] as const)('on %s the advice fits the system', (platform, release, advice) =>
  expect(howToGetDatabase(release, platform)).toContain(advice),
);

test("on Windows the machine's PHP gets the port and its password, and the embedded one neither", () => {
  const access = { socket: 'pipe', port: 3307, user: 'u', password: 'p', expectedPorts: [3306], variables: {} };
  const machine = routeToDatabase(access, { kind: 'cgi', program: 'php-cgi.exe', version: '8.2.1' }, 'win32');
  expect(machine.ini.get('mysqli.default_port')?.value).toBe('3307');
  expect(machine.login).toMatchObject({ host: '127.0.0.1', port: '3307', password: 'p' });
  expect(machine.variables).toMatchObject({ DB_PORT: '3307', DB_PASSWORD: 'p' });
  const embedded = routeToDatabase(access, { kind: 'embedded', program: 'embedded', version: '8.4' }, 'win32');
  expect(Object.values({ ...embedded.login, ...embedded.variables })).not.toContain('p');
});
