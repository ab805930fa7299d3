import { expect, test } from 'vitest';
import {
  guestPath,
  guestRoots,
  isPhpServerName,
  phpFolders,
  phpListensOnFile,
} from '../../../core/platform/php-locations.ts';
import {
  essentialVariables,
  limitedCommand,
  scriptCommand,
  shellCommand,
  treeKiller,
} from '../../../core/platform/processes.ts';
import { reaperCommand } from '../../../core/platform/reaper.ts';

test("PHP is looked for on the PATH first, then in each platform's usual places", () => {
  const mac = phpFolders({ PATH: '/custom:relative' }, '/Users/a', 'darwin');
  expect(mac[0]).toBe('/custom');
  expect(mac).not.toContain('relative');
  expect(mac).toEqual(
    expect.arrayContaining(['/opt/homebrew/opt/*/sbin', '/Users/a/Library/Application Support/Herd/bin']),
  );
  expect(phpFolders({}, '/home/a', 'linux')).toContain('/usr/sbin');
  expect(phpFolders({ PATH: 'D:\\php;C:\\bin' }, 'C:\\Users\\a', 'win32')).toEqual(
    expect.arrayContaining(['D:/php', 'C:/xampp/php', 'C:/Users/a/scoop/apps/*/current']),
  );
});

test('only the PHP programs that serve FastCGI count', () => {
  const servers = ['php-fpm', 'php-fpm8.2', 'php83-fpm', 'php-cgi.exe'];
  expect([...servers, 'php', 'php8.2', 'php-config', 'php-cgi.default'].filter(isPhpServerName)).toEqual(servers);
});

test('on Windows, PHP takes a port, and the embedded one sees drives as folders', () => {
  expect([phpListensOnFile('win32'), phpListensOnFile('linux')]).toEqual([false, true]);
  expect(guestPath('c:\\sites\\a.php', 'win32')).toBe('/C/sites/a.php');
  expect(guestPath('/sites/a\\b.php', 'linux')).toBe('/sites/a\\b.php');
  expect(guestRoots(() => [], 'win32')).toContain('C:/');
  expect(guestRoots(() => ['dev', 'home'], 'darwin')).toEqual(['/home']);
});

test.each([
  ['#!/usr/bin/perl -w\r', { program: 'perl', args: ['-w', 'a.cgi', 'x'] }],
  ['#!/usr/bin/env python3', { program: 'python3', args: ['a.cgi', 'x'] }],
  ['#!"C:/Program Files/perl.exe"', { program: 'C:/Program Files/perl.exe', args: ['a.cgi', 'x'] }],
])('on Windows, %s names the interpreter', (line, expected) => {
  const script = { program: 'a.cgi', args: ['x'] };
  expect(scriptCommand(script, line, 'win32')).toEqual(expected);
  expect(scriptCommand(script, line, 'linux')).toBe(script);
});

test('Windows has its own shell and variables, and neither limits nor a reaper', () => {
  const command = { program: 'a', args: [] };
  const limits = { cpuSeconds: { soft: 1, hard: 2 }, memoryBytes: undefined, processes: undefined };
  expect(limitedCommand(command, limits, 'win32')).toBe(command);
  expect(limitedCommand(command, limits, 'darwin').args[1]).toContain('ulimit -S -t 1; ulimit -H -t 2');
  expect([reaperCommand('win32'), reaperCommand('darwin')?.program]).toEqual([undefined, '/bin/sh']);
  expect([shellCommand('dir', 'win32').program, shellCommand('ls', 'linux').program]).toEqual(['cmd.exe', '/bin/sh']);
  expect(essentialVariables({ SystemRoot: 'C:\\Windows', SECRET: 'x' }, 'win32')).toEqual({
    SystemRoot: 'C:\\Windows',
  });
});

test('Windows, which has no process groups, ends a child and its children with taskkill', () => {
  expect(treeKiller(7, 'win32')).toEqual({ program: 'taskkill', args: ['/pid', '7', '/t', '/f'] });
  expect([treeKiller(7, 'darwin'), treeKiller(7, 'linux')]).toEqual([undefined, undefined]);
});
