// Gives the same cases to Apache with mod_php, and to Roost on each kind of PHP. Nothing is recorded, since the answers
// depend on the version of PHP.
import path from 'node:path';
import { afterAll, test } from 'vitest';
import { findProgram } from '../support/programs.ts';
import { roostCommand } from '../support/roost.ts';
import { describeWith } from '../support/suites.ts';
import { readCase } from './harness/case-file.ts';
import { confirmClaims } from './harness/claims.ts';
import { observe, type Observation } from './harness/observe.ts';
import { caseFiles } from './harness/recordings.ts';
import { Services } from './harness/services.ts';

const services = new Services();
afterAll(() => services.stop());

async function askApache(file: string): Promise<Observation[]> {
  const spec = readCase(file);
  const { seen, remarks } = await observe(spec, { command: [findProgram('apache2') ?? 'apache2'] }, services);
  confirmClaims(spec, seen, remarks);
  return seen;
}

describeWith(['apache2', 'mod_php', 'php-fpm', 'php-cgi', 'openssl'], 'Roost answers as Apache with mod_php', () => {
  for (const file of caseFiles(path.join(import.meta.dirname, 'mod-php'))) {
    let asking: Promise<Observation[]> | undefined;
    for (const kind of ['php-fpm', 'php-cgi', 'embedded']) {
      test.concurrent(`${path.basename(file)} on ${kind}`, { timeout: 180_000 }, async ({ expect }) => {
        const expected = await (asking ??= askApache(file));
        const command = roostCommand('httpd', '-c', `RoostPhp ${findProgram(kind) ?? kind}`);
        const { seen } = await observe(readCase(file), { command }, services, expected);
        expected.forEach((answer, index) => expect.soft(seen[index], answer.title).toEqual(answer));
      });
    }
  }
});
