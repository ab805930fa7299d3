import { DatabaseError } from '../error.ts';
import type { ServerProgram } from './programs.ts';

const MOST_LINES = 6;

/** Ubuntu's profile lets MySQL write only under /var/lib/mysql. */
const CONFINED =
  '\nIf AppArmor or SELinux keeps this program to its own folders, name another with: roost db server PROGRAM';

/** Quotes the program's own errors. The first is the cause, and the rest mostly follow from it. */
export function startFailure({ kind, program }: ServerProgram, what: string, output: string): DatabaseError {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== '');
  const errors = lines.filter((line) => /\berror\b/i.test(line));
  const quoted = errors.length > 0 ? errors.slice(0, MOST_LINES) : lines.slice(-MOST_LINES);
  const advice = /permission denied/i.test(output) ? CONFINED : '';
  return new DatabaseError('system', [`${kind} (${program}) ${what}.`, ...quoted].join('\n  ') + advice);
}
