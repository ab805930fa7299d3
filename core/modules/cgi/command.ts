// Works out how a script is to be started.
import fs from 'node:fs';
import { scriptCommand, type Command } from '../../platform/processes.ts';
import { systemCode } from '../../platform/system-error.ts';
import type { Request } from '../../request/request.ts';
import { beforeNul, diskPath, toText, type Bytes } from '../../text/bytes.ts';
import { escapeShell, unescapeUrl } from '../../text/escape.ts';

const MAX_ARGUMENTS = 4094;

/** A query without `=` is a search, whose words become arguments (RFC 3875, section 4.4). */
function argumentsOf(query: Bytes | undefined): string[] {
  if (!query || query.includes('=')) return [];
  return query.split('+', MAX_ARGUMENTS).map((word) => toText(escapeShell(beforeNul(unescapeUrl(word)))));
}

function startOf(file: Bytes): Bytes {
  const descriptor = fs.openSync(diskPath(file), 'r');
  try {
    const buffer = Buffer.alloc(256);
    return buffer.toString('latin1', 0, fs.readSync(descriptor, buffer));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Throws, with the cause, for a script that a Unix host would not start. */
export function commandFor({ mapped, query }: Request): Command {
  const start = startOf(mapped.filename);
  const [firstLine = ''] = start.split('\n');
  // Node would hand such a file to the shell.
  if (!start.startsWith('#!') && !start.includes('\0'))
    throw new Error('its first line must name its interpreter, as in #!/bin/sh');
  return scriptCommand({ program: toText(mapped.filename), args: argumentsOf(query) }, toText(firstLine));
}

/** What the system's code for a failed start means for a script that exists. */
export function explainSpawnError(error: unknown): unknown {
  const code = systemCode(error);
  if (code === 'EACCES') return 'it is not executable. Run chmod +x on it';
  if (code === 'ENOENT') return "the interpreter on its #! line doesn't exist, or that line has a Windows line ending";
  return error;
}
