// Results go to standard output, and failures to standard error. Colour is only for a terminal.
import { commandFor } from '../redirects/remedy.ts';
import { withPlace } from '../workspace/failure-error.ts';
import type { Failure, FailureCode, Fix, Place, Problem } from '../workspace/model/failure.ts';
import type { HostFinding, Site } from '../workspace/model/site.ts';

export interface Format {
  readonly json?: boolean;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const wanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return wanted ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Text from a file or a request must not steer the terminal. */
export const harmless = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);

export const print = (line = ''): void => void process.stdout.write(`${line}\n`);

export const printError = (line: string): void => void process.stderr.write(`${line}\n`);

export const printJson = (value: unknown): void => print(JSON.stringify(value));

/** Lines of cells, padded so that the columns align. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, harmless(row[column] ?? '').length), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => harmless(cell).padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** What the window offers as a button. */
export function adviceFor(fix: Fix | undefined): string {
  if (fix?.kind === 'use-port') {
    if (!fix.setting) return `\nChange its Listen line to a free port, such as ${fix.to}.`;
    return `\nMove to a free port with: roost port ${fix.to}${fix.setting === 'httpsPort' ? ' --https' : ''}`;
  }
  if (fix?.kind === 'enable-module') return `\nRun: roost module enable ${fix.module}`;
  if (fix?.kind === 'set-live-url' || fix?.kind === 'enable-https') return `\nRun: ${commandFor(fix.site, fix)}`;
  if (fix?.kind === 'find-folder') return `\nChange DocumentRoot, or run: roost remove ${fix.site}`;
  return '';
}

export function describeProblem(problem: Problem, stream: NodeJS.WriteStream): string {
  const label = paint(problem.severity === 'error' ? 'red' : 'yellow', `${problem.severity}:`, stream);
  return `${label} ${harmless(withPlace(problem) + adviceFor(problem.fix))}`;
}

export const printProblem = (problem: Problem): void => printError(describeProblem(problem, process.stderr));

export const addressesOf = ({ url, httpsUrl }: Site): string => paint('cyan', [url, httpsUrl ?? []].flat().join('  '));

export function printPlace({ file, line }: Place, indent: string): void {
  if (file !== undefined) print(indent + paint('dim', harmless(line === undefined ? file : `${file}:${line}`)));
}

export function printFinding({ text, places }: HostFinding): void {
  print(harmless(text));
  for (const place of places) printPlace(place, '  ');
}

const NEXT_STEPS: Readonly<Partial<Record<FailureCode, string>>> = {
  'no-such-site': 'See the names with: roost sites',
  'no-such-module': 'See the names with: roost module list',
  'not-running': 'Run: roost start',
};

export function printFailure(failure: Failure): void {
  printProblem({ ...failure, severity: 'error' });
  const nextStep = NEXT_STEPS[failure.code];
  if (nextStep) printError(nextStep);
}
