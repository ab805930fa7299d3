import fs from 'node:fs';
import { toError } from '../../text/errors.ts';

export function die(cause: unknown): never {
  fs.writeSync(2, `The embedded PHP has failed: ${toError(cause).message}\n`);
  process.exit(1);
}
