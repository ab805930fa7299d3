import { STATUS_CODES } from 'node:http';
import path from 'node:path';
import type { ExplainStep, Explanation } from '../control/api.ts';
import {
  adviceFor,
  harmless,
  paint,
  print,
  printJson,
  printPlace,
  printProblem,
  type Format,
  type Style,
} from './output.ts';
import { withWorkspace } from './workspace.ts';

const MARKS: Readonly<Record<ExplainStep['outcome'], readonly [Style, string]>> = {
  passed: ['green', '✓'],
  changed: ['cyan', '↪'],
  refused: ['red', '✕'],
  noted: ['dim', '·'],
};

function printChain(redirects: Explanation['redirects'], finalAnswer: Explanation['finalAnswer']): void {
  print('\nA browser follows:');
  for (const redirect of redirects) {
    print(`  ${redirect.status} to ${harmless(redirect.url)}`);
    printPlace(redirect, '      ');
  }
  if (finalAnswer === 'script') print('  A script or a backend answers there.');
  else if (finalAnswer !== undefined) print(`  ${finalAnswer} ${STATUS_CODES[finalAnswer] ?? ''}`);
}

export const explain = (url: string, { json, method }: Format & { readonly method: string }): Promise<void> =>
  withWorkspace(async ({ api }) => {
    const { status, cause, redirects, finalAnswer, steps, reachesScript } = await api.explainUrl({ url, method });
    if (json) {
      const plain = steps.map(({ phase, text, file = null, line = null }) => ({ phase, text, file, line }));
      const chain = redirects.map((redirect) => ({ status: redirect.status, url: redirect.url }));
      printJson({ status, cause, reachesScript, redirects: chain, finalAnswer, steps: plain });
      return;
    }
    print(paint('bold', `${status} ${STATUS_CODES[status] ?? ''}`));
    if (reachesScript) print('A script or a backend gives the answer. It was not asked, and may give another status.');
    if (cause) print(harmless(cause.text));
    if (cause) printPlace(cause, '  ');
    if (cause?.fix) print(harmless(adviceFor(cause.fix).trimStart()));
    if (redirects.length > 0) printChain(redirects, finalAnswer);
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
