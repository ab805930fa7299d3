import { STATUS_CODES } from 'node:http';
import path from 'node:path';
import type { ExplainStep } from '../control/api.ts';
import { harmless, paint, print, printJson, printPlace, printProblem, type Format, type Style } from './output.ts';
import { withWorkspace } from './workspace.ts';

const MARKS: Readonly<Record<ExplainStep['outcome'], readonly [Style, string]>> = {
  passed: ['green', '✓'],
  changed: ['cyan', '↪'],
  refused: ['red', '✕'],
  noted: ['dim', '·'],
};

export const explain = (url: string, { json, method }: Format & { readonly method: string }): Promise<void> =>
  withWorkspace(async ({ api }) => {
    const { status, cause, steps, reachesScript } = await api.explainUrl({ url, method });
    if (json) {
      const plain = steps.map(({ phase, text, file = null, line = null }) => ({ phase, text, file, line }));
      printJson({ status, cause, reachesScript, steps: plain });
      return;
    }
    print(paint('bold', `${status} ${STATUS_CODES[status] ?? ''}`));
    if (reachesScript) print('A script or a backend gives the answer. It was not asked, and may give another status.');
    if (cause) print(harmless(cause.text));
    if (cause) printPlace(cause, '  ');
    print();
    for (const step of steps) {
      const indent = '  '.repeat(step.depth);
      print(`${indent}${paint(...MARKS[step.outcome])} ${harmless(step.text)}`);
      printPlace(step, `${indent}    `);
    }
  });

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const check = (folder: string | undefined, { json }: Format): Promise<void> =>
  withWorkspace(async ({ api }) => {
    const report = await api.check({ folder: folder === undefined ? undefined : path.resolve(folder) });
    const errors = report.problems.filter(({ severity }) => severity === 'error').length;
    if (errors > 0) process.exitCode = 1;
    if (json) {
      printJson(report);
      return;
    }
    report.problems.forEach(printProblem);
    const found = `${counted(errors, 'error')}, ${counted(report.problems.length - errors, 'warning')}`;
    print(`Checked ${counted(report.filesChecked, 'file')}: ${report.problems.length > 0 ? found : 'no problems'}.`);
  });
