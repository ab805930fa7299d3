// Puts load on a loopback port for a bounded time, and reads rates, latencies and memory.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { runProcess } from '../support/processes.ts';
import { onClientCore } from './servers.ts';

const CONNECTIONS = '32';
const UNIT_MS: Record<string, number> = { us: 0.001, ms: 1, s: 1000 };

export interface Sample {
  rate: number;
  p99Ms: number;
}

export const median = (values: number[]) => [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];

/** The median of the ratios round by round, with their least and greatest. */
export function ratio(ours: number[], theirs: number[]): string {
  const ratios = ours.map((value, round) => value / theirs[round]);
  const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)];
  return `${middle.toFixed(2)} (${least.toFixed(2)}-${most.toFixed(2)})`;
}

export async function wrk(port: number, target: string, seconds: number, flags: string[] = []): Promise<Sample> {
  const command = [
    'wrk',
    '-t1',
    '-c',
    CONNECTIONS,
    '-d',
    `${seconds}s`,
    '--latency',
    ...flags,
    `http://127.0.0.1:${port}${target}`,
  ];
  const { stdout, stderr } = await runProcess(onClientCore(command));
  const rate = Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1]);
  const [, time = '', unit = ''] = /99%\s+([\d.]+)(\w+)/.exec(stdout) ?? [];
  if (!(rate > 0) || stdout.includes('Non-2xx')) throw new Error(`wrk saw failures:\n${stdout}${stderr}`);
  return { rate, p99Ms: Number(time) * UNIT_MS[unit] };
}

export async function h2load(port: number, targets: string[], seconds: number, scratch: string): Promise<Sample> {
  const [list, log] = [`${scratch}/urls`, `${scratch}/h2load.log`];
  fs.writeFileSync(list, targets.map((target) => `https://127.0.0.1:${port}${target}\n`).join(''));
  fs.rmSync(log, { force: true });
  const command = ['h2load', '-c', CONNECTIONS, '-m', '10', '-D', String(seconds), '-i', list, `--log-file=${log}`];
  const { stdout, stderr } = await runProcess(onClientCore(command));
  const rate = Number(/([\d.]+) req\/s/.exec(stdout)?.[1]);
  if (!(rate > 0) || !stdout.includes('0 4xx, 0 5xx') || !stdout.includes('protocol: h2'))
    throw new Error(`h2load saw failures:\n${stdout}${stderr}`);
  const times = Float64Array.from(fs.readFileSync(log, 'latin1').trim().split('\n'), (line) =>
    Number(line.split('\t')[2]),
  ).sort();
  return { rate, p99Ms: times[Math.floor(times.length * 0.99)] / 1000 };
}

/** Of a process group. `Pss` counts shared pages once; `Rss` is what a task manager shows for one process. */
export function memoryMb(group: number | undefined, measure: 'Pss' | 'Rss' = 'Pss'): number {
  const pids = execFileSync('pgrep', ['-g', String(group)], { encoding: 'utf8' })
    .trim()
    .split('\n');
  const kilobytes = pids.map((pid) =>
    Number(
      new RegExp(`^${measure}:\\s+(\\d+)`, 'm').exec(fs.readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1] ?? 0,
    ),
  );
  return Math.round(kilobytes.reduce((sum, value) => sum + value) / 1024);
}

/** As Markdown, to be pasted into docs/performance.md. */
export function printTable(rows: (string | number)[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const [head, ...rest] = rows.map(
    (row) => `| ${row.map((cell, column) => String(cell).padEnd(widths[column])).join(' | ')} |`,
  );
  console.log(['', head, `| ${widths.map((width) => '-'.repeat(width)).join(' | ')} |`, ...rest].join('\n'));
}
