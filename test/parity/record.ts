// Usage: npm run parity:record -- [CASE_OR_FOLDER...]. Stores what real Apache does with each case.
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { findProgram } from '../support/programs.ts';
import { readCase } from './harness/case-file.ts';
import { confirmClaims } from './harness/claims.ts';
import { observe } from './harness/observe.ts';
import { caseFiles, caseName, casesFolder, orphanedRecordings, writeRecording } from './harness/recordings.ts';
import { Services } from './harness/services.ts';

const AT_ONCE = 3;

function quit(message: string): never {
  console.error(message);
  process.exit(2);
}

async function record(file: string, apache: string, services: Services): Promise<void> {
  const spec = readCase(file);
  const { seen, remarks } = await observe(spec, { command: [apache] }, services);
  confirmClaims(spec, seen, remarks);
  // A second run, in another folder and on other ports, shows up whatever the masks miss.
  const { seen: again } = await observe(spec, { command: [apache] }, services, seen);
  const at = seen.findIndex((observation, index) => !isDeepStrictEqual(observation, again[index]));
  if (at >= 0) throw new Error(`Two runs of Apache differ:\n${JSON.stringify(seen[at])}\n${JSON.stringify(again[at])}`);
  writeRecording(file, spec, seen);
}

const apache = findProgram('apache2') ?? quit("Recording needs Debian's Apache: apt-get install apache2");
const places = process.argv.length > 2 ? process.argv.slice(2) : [casesFolder];
const files = places.flatMap((place) => (fs.existsSync(place) ? caseFiles(place) : quit(`${place} does not exist.`)));
if (files.length === 0) quit(`There is no .case file in ${places.join(', ')}.`);
for (const file of files) if (caseName(file).startsWith('..')) quit(`${file} is not under test/parity/cases.`);

process.umask(0o022);
// Exiting, unlike dying of the signal, ends the servers that are still running.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(130));

const services = new Services();
const queue = files.values();
let failed = 0;
async function work(): Promise<void> {
  for (const file of queue) {
    await record(file, apache, services).catch((error) => {
      failed++;
      console.error(`${caseName(file)} was not recorded. ${error.message}`);
    });
  }
}
await Promise.all(Array.from({ length: AT_ONCE }, work));
await services.stop();
for (const orphan of orphanedRecordings()) fs.rmSync(orphan);
console.log(`Recorded ${files.length - failed} of ${files.length} cases.`);
process.exitCode = failed > 0 ? 1 : 0;
