// Gives the same cases to Apache, and to Roost on each kind of PHP. Nothing is recorded, since the answers depend on the
// version of PHP.
import path from 'node:path';
import { afterAll, test } from 'vitest';
import { findProgram } from '../../support/programs.ts';
import { roostCommand } from '../../support/roost.ts';
import { readCase } from './case-file.ts';
import { confirmClaims } from './claims.ts';
import { observe, type Observation } from './observe.ts';
import { caseFiles } from './recordings.ts';
import { Services } from './services.ts';

/** Under this code, mod_proxy_fcgi logs whatever PHP says. Roost gives each message its own level. */
const PHP_MESSAGE = 'proxy_fcgi:error AH01071';

async function askApache(file: string, services: Services): Promise<Observation[]> {
  const spec = readCase(file);
  const { seen, remarks } = await observe(spec, { command: [findProgram('apache2') ?? 'apache2'] }, services);
  confirmClaims(spec, seen, remarks);
  return seen
    .map((one) => (one.codes ? { ...one, codes: one.codes.filter((code) => code !== PHP_MESSAGE) } : one))
    .filter(({ codes }) => codes?.length !== 0);
}

export function compareOnEachPhp(folder: string): void {
  const services = new Services();
  afterAll(() => services.stop());
  for (const file of caseFiles(folder)) {
    let asking: Promise<Observation[]> | undefined;
    for (const kind of ['php-fpm', 'php-cgi', 'embedded']) {
      test.concurrent(`${path.basename(file)} on ${kind}`, { timeout: 180_000 }, async ({ expect }) => {
        const expected = await (asking ??= askApache(file, services));
        const command = roostCommand('httpd', '-c', `RoostPhp ${findProgram(kind) ?? kind}`);
        const { seen } = await observe(readCase(file), { command }, services, expected);
        expected.forEach((answer, index) => expect.soft(seen[index], answer.title).toEqual(answer));
      });
    }
  }
}
