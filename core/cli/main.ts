#!/usr/bin/env node
// The `roost` command. What a command needs is imported when it runs, so that each starts quickly.
import { systemCode } from '../platform/system-error.ts';

async function main(args: string[]): Promise<number> {
  if (args[0] === 'httpd') return (await import('./httpd/run.ts')).runHttpd(args.slice(1));
  return (await import('./program.ts')).runProgram(args);
}

// `roost logs --follow | head` closes the pipe when it has had enough.
process.stdout.on('error', (error) => process.exit(systemCode(error) === 'EPIPE' ? 0 : 1));

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
