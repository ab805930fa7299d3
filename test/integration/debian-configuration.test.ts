import { expect, test } from 'vitest';
import { runProcess } from '../support/processes.ts';
import { roostCommand } from '../support/roost.ts';
import { describeWith } from '../support/suites.ts';

const MAIN_FILE = '/etc/apache2/apache2.conf';
const VARIABLES = '/etc/apache2/envvars';

/** Runs `roost httpd` the way that apache2ctl runs Apache. */
const httpd = (...args: string[]) =>
  runProcess(['sh', '-c', `. ${VARIABLES} && exec "$@"`, 'sh', ...roostCommand('httpd', '-f', MAIN_FILE, ...args)]);

describeWith([MAIN_FILE, VARIABLES], "Debian's stock configuration", () => {
  test('passes -t unchanged', async () => {
    const { status, stderr } = await httpd('-t');
    expect(stderr).toBe('Syntax OK\n');
    expect(status).toBe(0);
  });

  test('with its ssl.conf gets no warning, and notes on what has no effect', async () => {
    const ssl = ['socache_shmcb.load', 'ssl.load', 'ssl.conf'].flatMap((name) => [
      '-c',
      `Include mods-available/${name}`,
    ]);
    const { stderr } = await httpd(...ssl, '-t', '-e', 'notice');
    expect(stderr.match(/.*ssl\.conf.*/g)).toEqual([
      expect.stringMatching(/^Note on line \d+ .*: SSLRandomSeed /),
      expect.stringMatching(/^Note on line \d+ .*: SSLSessionCache /),
    ]);
  });

  test('gets one notice for all the settings of its process model, and few others', async () => {
    const notes = (await httpd('-t', '-e', 'notice')).stderr.match(/^Note.*/gm) ?? [];
    expect(notes.filter((note) => note.includes('mpm_'))).toEqual([expect.stringMatching(/StartServers, .* have no/)]);
    expect(notes.length).toBeLessThan(5);
  });

  test('is read with its includes, down to the default site', async () => {
    const { stdout } = await httpd('-S');
    expect(stdout).toContain('/etc/apache2/sites-enabled/000-default.conf');
  });
});
