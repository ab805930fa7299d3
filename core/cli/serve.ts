import path from 'node:path';
import type { RequestEntry } from '../workspace/model/activity.ts';
import { serveFolder } from '../workspace/single-folder.ts';
import { harmless, paint, print, printFinding, printProblem } from './output.ts';
import { packageRoot, untilInterrupted } from './process.ts';

export interface ServeOptions {
  readonly port?: number;
  readonly php?: string;
}

function printRequest({ status, method, url, milliseconds }: RequestEntry): void {
  const style = status >= 500 ? 'red' : status >= 400 ? 'yellow' : 'green';
  const target = url.replace(/^\w+:\/\/[^/]*/, '');
  print(`${paint(style, String(status))} ${harmless(`${method} ${target}`)} ${paint('dim', `${milliseconds} ms`)}`);
}

export async function serve(given: string, { port, php }: ServeOptions): Promise<void> {
  const interrupted = untilInterrupted();
  const folder = path.resolve(given);
  const served = await serveFolder(packageRoot, {
    folder,
    port,
    php,
    onRequest: process.stdout.isTTY ? printRequest : undefined,
  });
  print(`Serving ${harmless(folder)} at ${paint('cyan', `http://localhost:${served.port}/`)}`);
  served.findings.forEach(printFinding);
  served.warnings.forEach(printProblem);
  await interrupted;
  await served.stop();
}
