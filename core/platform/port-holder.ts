// Finds the program that listens on a port. Without the rights to see it, the answer is simply missing.
import { readdir, readFile, readlink } from 'node:fs/promises';
import { run } from './run.ts';

export interface PortHolder {
  readonly program: string;
  readonly pid: number;
}

const LISTENING = '0A';

/** The inodes of the sockets that listen on a port, from the text of /proc/net/tcp. */
export function listeningInodes(table: string, port: number): string[] {
  return table
    .split('\n')
    .map((row) => row.trim().split(/\s+/))
    .filter(([, local = '', , state]) => state === LISTENING && parseInt(local.split(':')[1] ?? '', 16) === port)
    .flatMap((columns) => columns[9] ?? []);
}

/** From the output of `lsof -Fpc`. */
export function parseLsof(output: string): PortHolder | undefined {
  const [, pid, program] = /^p(\d+)\nc(.+)$/m.exec(output) ?? [];
  return program === undefined ? undefined : { program, pid: Number(pid) };
}

/** From the output of `netstat -ano`. The word for the state is translated, so the remote port of 0 tells instead. */
export function parseNetstat(output: string, port: number): number | undefined {
  const rows = output.matchAll(/^\s*TCP\s+\S+:(\d+)\s+\S+:0\s+\S+\s+(\d+)/gm);
  const row = [...rows].find(([, local]) => Number(local) === port);
  return row && Number(row[2]);
}

/** From the output of `tasklist /FO CSV /NH`. */
export const parseTasklist = (output: string): string | undefined => /^"([^"]+)"/m.exec(output)?.[1];

const ask = async (program: string, args: string[]): Promise<string> =>
  (await run({ program, args }, { timeoutMs: 5000 })).stdout;

async function onLinux(port: number): Promise<PortHolder | undefined> {
  const tables = await Promise.all(
    ['tcp', 'tcp6'].map((name) => readFile(`/proc/net/${name}`, 'utf8').catch(() => '')),
  );
  const sockets = listeningInodes(tables.join('\n'), port).map((inode) => `socket:[${inode}]`);
  if (sockets.length === 0) return undefined;
  for (const pid of (await readdir('/proc')).filter((name) => /^\d+$/.test(name))) {
    const descriptors = await readdir(`/proc/${pid}/fd`).catch(() => []);
    const targets = await Promise.all(descriptors.map((fd) => readlink(`/proc/${pid}/fd/${fd}`).catch(() => '')));
    if (!targets.some((target) => sockets.includes(target))) continue;
    // `comm` can be a thread's name, such as MainThread, so the program's own file comes first.
    const program = await readlink(`/proc/${pid}/exe`).catch(() => readFile(`/proc/${pid}/comm`, 'utf8'));
    return { program: program.slice(program.lastIndexOf('/') + 1).trim(), pid: Number(pid) };
  }
  return undefined;
}

async function onWindows(port: number): Promise<PortHolder | undefined> {
  const pid = parseNetstat(await ask('netstat', ['-ano']), port);
  if (pid === undefined) return undefined;
  const program = parseTasklist(await ask('tasklist', ['/FI', `PID eq ${String(pid)}`, '/FO', 'CSV', '/NH']));
  return { program: program ?? 'a program', pid };
}

export async function findPortHolder(port: number, platform: NodeJS.Platform): Promise<PortHolder | undefined> {
  try {
    if (platform === 'linux') return await onLinux(port);
    if (platform === 'win32') return await onWindows(port);
    return parseLsof(await ask('lsof', ['-nP', `-iTCP:${String(port)}`, '-sTCP:LISTEN', '-Fpc']));
  } catch {
    return undefined;
  }
}
