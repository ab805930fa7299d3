// Roost, Apache, nginx and Caddy side by side, taking turns at each load.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import zlib from 'node:zlib';
import { tempFolder } from '../support/folders.ts';
import { freePort } from '../support/ports.ts';
import { startServer, type RunningProcess } from '../support/processes.ts';
import { h2load, median, memoryMb, printTable, ratio, wrk, type Sample } from './measure.ts';
import { onServerCore, SERVERS, startBackends, type Ports } from './servers.ts';
import { H5BP_FILE, LOADS, siteFiles, SMALL_FILES, type Load } from './site.ts';

export interface Plan {
  loads: string[];
  servers: string[];
  rounds: number;
  seconds: number;
}

interface Entrant extends Ports {
  name: string;
  process: RunningProcess;
}

const headersOf = (load: Load) => (load.gzip ? ['-H', 'Accept-Encoding: gzip'] : []);

function checkAnswer({ name, port, tlsPort }: Entrant, load: Load): void {
  const origin = load.http2 ? `https://127.0.0.1:${tlsPort}` : `http://127.0.0.1:${port}`;
  const body = execFileSync('curl', ['-sSfk', '--noproxy', '*', ...headersOf(load), origin + load.target], {
    maxBuffer: 4 << 20,
  });
  if ((load.gzip ? zlib.gunzipSync(body) : body).toString() !== load.expected)
    throw new Error(`${name} gives a wrong answer to ${load.target}`);
}

async function race(entrants: Entrant[], load: Load, { rounds, seconds }: Plan, logs: string): Promise<Sample[][]> {
  const samples: Sample[][] = entrants.map(() => []);
  for (const entrant of entrants) checkAnswer(entrant, load);
  // Round 0 warms up, and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (const [index, { port, tlsPort }] of entrants.entries()) {
      const sample = await (load.http2
        ? h2load(tlsPort, SMALL_FILES, seconds, logs)
        : wrk(port, load.target, seconds, headersOf(load)));
      if (round > 0) samples[index].push(sample);
      fs.truncateSync(`${logs}/access.log`);
    }
  }
  return samples;
}

export async function compareRates(plan: Plan): Promise<void> {
  const root = tempFolder(siteFiles());
  const logs = `${root.path}/logs`;
  const { stage, backends } = await startBackends(root);
  const entrants: Entrant[] = [];
  try {
    for (const name of plan.servers) {
      const ports = { port: await freePort(), tlsPort: await freePort() };
      const env = { XDG_CONFIG_HOME: logs, XDG_DATA_HOME: logs };
      entrants.push({
        name,
        ...ports,
        process: await startServer(onServerCore(SERVERS[name](stage, ports)), ports.port, { env }),
      });
    }
    const others = plan.servers.slice(1);
    const rows = [
      ['Load', 'Roost, req/s', ...others.map((name) => `x ${name}`), `p99 in ms: ${plan.servers.join(', ')}`],
    ];
    for (const load of LOADS.filter(({ name }) => plan.loads.includes(name))) {
      if (load.name === 'h5bp' && !fs.existsSync(H5BP_FILE)) {
        console.log(`Skipped "${load.title}": set H5BP_HTACCESS to HTML5 Boilerplate's .htaccess file.`);
        continue;
      }
      const samples = await race(entrants, load, plan, logs);
      const [ours, ...theirs] = samples.map((list) => list.map(({ rate }) => rate));
      const ratios = theirs.map((rates) => ratio(ours, rates));
      const rate = median(ours).toLocaleString('en-US', { maximumSignificantDigits: 3 });
      const latencies = samples.map((list) => median(list.map(({ p99Ms }) => p99Ms)).toFixed(0)).join(', ');
      rows.push([load.title, rate, ...ratios, latencies]);
    }
    printTable(rows);
    console.log(
      `\nMemory after these loads (proportional set size): ${entrants.map(({ name, process }) => `${name} ${memoryMb(process.pid)} MB`).join(', ')}.`,
    );
  } finally {
    for (const running of [...entrants.map(({ process }) => process), ...backends]) await running.stop();
    root.remove();
  }
}
