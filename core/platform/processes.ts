// How each platform starts, limits and signals other programs.
import path from 'node:path';
import { run } from './run.ts';
import { systemCode } from './system-error.ts';

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
}

export function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

export const hasProcessGroups = (platform: NodeJS.Platform = process.platform): boolean => platform !== 'win32';

/** The program that ends a process with all that it has started, where there is no group to signal. */
export const treeKiller = (pid: number, platform: NodeJS.Platform = process.platform): Command | undefined =>
  hasProcessGroups(platform) ? undefined : { program: 'taskkill', args: ['/pid', String(pid), '/t', '/f'] };

/** Signals a child that leads its own process group, and all that it has started. */
export function signalTree(pid: number, signal: NodeJS.Signals): void {
  const killer = treeKiller(pid);
  if (killer) {
    void run(killer, { timeoutMs: 30_000 });
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // The group has ended already.
  }
}

export const shellCommand = (line: string, platform: NodeJS.Platform = process.platform): Command =>
  platform === 'win32' ? { program: 'cmd.exe', args: ['/d', '/c', line] } : { program: '/bin/sh', args: ['-c', line] };

/** How to run a script that starts with `#!`. Windows doesn't read that line itself, and has no /usr/bin. */
export function scriptCommand(
  script: Command,
  firstLine: string,
  platform: NodeJS.Platform = process.platform,
): Command {
  if (platform !== 'win32' || !firstLine.startsWith('#!')) return script;
  const words = Array.from(firstLine.slice(2).matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
  const [interpreter = '', ...options] = words[0]?.endsWith('/env') ? words.slice(1) : words;
  const program = interpreter.startsWith('/') ? path.posix.basename(interpreter) : interpreter;
  return { program, args: [...options, script.program, ...script.args] };
}

export interface Limit {
  readonly soft: number | 'max';
  readonly hard: number | 'max' | undefined;
}

export type Limits = Readonly<Record<'cpuSeconds' | 'memoryBytes' | 'processes', Limit | undefined>>;

function ulimit(flag: string, limit: Limit | undefined, unit = 1): string[] {
  if (!limit) return [];
  const scaled = (value: number): string => String(Math.floor(value / unit));
  const soft = `ulimit -S ${flag} ${limit.soft === 'max' ? `"$(ulimit -H ${flag})"` : scaled(limit.soft)}`;
  return typeof limit.hard === 'number' ? [soft, `ulimit -H ${flag} ${scaled(limit.hard)}`] : [soft];
}

/** Node can't set a child's limits, so a shell sets its own and then becomes the child. Windows has no such limits. */
export function limitedCommand(
  command: Command,
  limits: Limits,
  platform: NodeJS.Platform = process.platform,
): Command {
  const steps = [
    ...ulimit('-t', limits.cpuSeconds),
    ...ulimit('-v', limits.memoryBytes, 1024),
    ...ulimit('$n', limits.processes),
  ];
  if (steps.length === 0 || platform === 'win32') return command;
  // dash names the limit on processes -p, and every other shell -u.
  const script = ['n=-u', 'ulimit -u >/dev/null 2>&1 || n=-p', ...steps, 'exec "$0" "$@"'].join('; ');
  return { program: '/bin/sh', args: ['-c', script, command.program, ...command.args] };
}

/** The variables without which a program may not even start. */
export function essentialVariables(
  environment: NodeJS.ProcessEnv,
  platform: NodeJS.Platform = process.platform,
): NodeJS.ProcessEnv {
  const library = platform === 'darwin' ? 'DYLD_LIBRARY_PATH' : 'LD_LIBRARY_PATH';
  const names = platform === 'win32' ? ['SystemRoot', 'COMSPEC', 'PATHEXT', 'WINDIR'] : [library];
  return Object.fromEntries([...names, 'TZ'].flatMap((name) => (environment[name] ? [[name, environment[name]]] : [])));
}
