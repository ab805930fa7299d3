import { describe } from 'vitest';
import { missingPrograms } from './programs.ts';

/** A vitest suite that is skipped by name where one of its programs is missing. */
export function describeWith(programs: string[], title: string, body: () => void): void {
  const reason = missingPrograms(...programs);
  if (reason) describe.skip(`${title} (${reason})`, body);
  else describe(title, body);
}
