import { mainServerOnly, type Directives } from '../../config/directive.ts';
import type { Body } from '../../http/body.ts';
import { shellCommand } from '../../platform/processes.ts';
import { commandRunners } from '../../gateway/commands.ts';
import { defineModule, type Module } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { CGI, CGID, type Flavour } from './flavour.ts';
import { handleScript } from './handler.ts';
import { Run } from './run.ts';
import { scriptLogDirectives, scriptTimeout } from './settings.ts';

async function runCommand(request: Request, flavour: Flavour, command: Bytes): Promise<Body | undefined> {
  if (request.trace) return undefined;
  try {
    const run = await Run.start(request, flavour, shellCommand(toText(command)));
    await run.feed(undefined);
    return run.body();
  } catch (error) {
    const text = `"${command}" can't be run: ${messageOf(error)}`;
    request.log(flavour.name, 'error', flavour.codes.command, text, undefined, error);
    return undefined;
  }
}

const scriptModule = (flavour: Flavour, summary: string, directives: Directives): Module =>
  defineModule({
    name: flavour.name,
    summary,
    directives: { ...scriptLogDirectives, ...directives },
    provides: [
      commandRunners.offer('exec', {
        module: flavour.name,
        run: (request, command) => runCommand(request, flavour, command),
      }),
    ],
    hooks: { handle: (request) => handleScript(request, flavour) },
  });

export const cgiModule = scriptModule(CGI, 'Runs CGI scripts.', { CGIScriptTimeout: scriptTimeout });

export const cgidModule = scriptModule(CGID, 'Runs CGI scripts, under the name that threaded Apache hosts use.', {
  CGIDScriptTimeout: scriptTimeout,
  ScriptSock: {
    syntax: 'file-path',
    contexts: mainServerOnly,
    default: 'cgisock',
    help: 'The socket of the daemon that starts scripts.',
    takes: 1,
    noEffect: { reason: 'Roost starts scripts itself.' },
  },
});
