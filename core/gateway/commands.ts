import { ExtensionPoint } from '../config/extensions.ts';
import type { Body } from '../http/body.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Request } from '../request/request.ts';

export interface CommandRunner {
  /** The module to log under. */
  readonly module: string;
  /** The output of a shell command, run in the folder of the request's file with `request.env` as its environment. */
  run(request: Request, command: Bytes): Promise<Body | undefined>;
}

/** Offered as `exec` by mod_cgi and mod_cgid, without which `<!--#exec -->` is unknown. */
export const commandRunners = new ExtensionPoint<CommandRunner>();
