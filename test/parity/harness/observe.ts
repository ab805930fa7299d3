// Runs a case against one server and notes what it does. Recording and replaying are both this.
import { setTimeout as sleep } from 'node:timers/promises';
import { PATIENCE_MS } from '../../support/client.ts';
import { runProcess, startServer, type Outcome } from '../../support/processes.ts';
import { mentions, toUnicode, type Case } from './case-file.ts';
import { factsOf, pageOf, type ResponseFacts } from './facts.ts';
import type { Services } from './services.ts';
import { Stage } from './stage.ts';
import { play } from './steps.ts';

export interface Observation {
  title: string;
  accepted?: boolean;
  /** Where a refused configuration is at fault. */
  line?: string;
  responses?: ResponseFacts[];
  closed?: boolean;
  lines?: string[];
  codes?: string[];
}

export interface Server {
  command: string[];
  /** Stands in for running the command with these arguments and -t. */
  check?: (args: string[]) => Promise<Outcome>;
}

interface Run {
  spec: Case;
  stage: Stage;
  server: Server;
  /** Apache's observations, when another server is being held to them. */
  reference?: Observation[];
  /** What the server said about the configurations that it was asked to check. */
  remarks: Map<string, string>;
}

const CODES = 'ErrorLog codes';
const env = { TZ: 'UTC' };

async function checkConfigurations({ spec, stage, server, reference, remarks }: Run): Promise<Observation[]> {
  const seen: Observation[] = [];
  const { command, check = (args) => runProcess([...command, ...args, '-t'], { env }) } = server;
  for (const { title, text } of spec.checks) {
    const { status, stdout, stderr } = await check(stage.layOut(text));
    if (status === null) throw new Error(`-t was killed at "${title}":\n${stderr}`);
    remarks.set(title, stderr);
    const line = [...stage.mask(stderr + stdout).matchAll(/line (\d+ of [^\s:]+)/g)].at(-1)?.[1];
    // Naming a line where Apache names none is no fault.
    const counts = status !== 0 && line && (!reference || reference[seen.length]?.line);
    seen.push({ title: toUnicode(title), accepted: status === 0, ...(counts && { line }) });
  }
  return seen;
}

async function playSteps({ spec, stage, reference }: Run, pid?: number): Promise<Observation[]> {
  const seen: Observation[] = [];
  for (const step of spec.steps) {
    const known = reference?.[spec.checks.length + seen.length];
    const promised = step.expected?.split(' ').filter((status) => status !== 'nothing').length ?? 0;
    const askedAt = Date.now();
    const awaited = {
      responses: known?.responses?.length ?? promised,
      truncated: known?.responses?.at(-1)?.truncated,
      closed: known?.closed,
      tunnelled: known?.responses?.at(-1)?.body?.length,
    };
    const answer = await play(step, stage, awaited, pid);
    if (!answer) continue;
    const isRaw = answer.closed !== undefined;
    const responses = answer.responses.map((response, index) => {
      const page = known ? (known.responses?.[index]?.page ?? 'content') : pageOf(response);
      const announcesClose = isRaw && /close/i.test(response.headers.connection ?? '');
      return {
        ...factsOf(response, page, (text) => stage.mask(text), { askedAt, known: known?.responses?.[index] }),
        ...(announcesClose && { announcesClose }),
        ...((spec.modules.includes('php') || mentions(spec, 'FPM_WITH_INI')) && { reason: response.reason }),
      };
    });
    seen.push({ title: toUnicode(step.title), responses, ...(isRaw && { closed: answer.closed }) });
  }
  return seen;
}

function readLogs({ spec, stage }: Run): Observation[] {
  return spec.logs.map((entry) => {
    const [file, pattern = '.+'] = entry.split(/ (.+)/);
    const matches = stage.read(file).match(new RegExp(pattern, 'gm')) ?? [];
    return { title: `log ${toUnicode(entry)}`, lines: matches.map((line) => stage.mask(line)) };
  });
}

/** An access log's line is written after its response, and a piped log's later still. */
async function waitForLogs(run: Run): Promise<void> {
  const count = (seen: Observation[]) => seen.flatMap(({ lines }) => lines ?? []).length;
  if (run.spec.logs.length === 0) return;
  const deadline = Date.now() + PATIENCE_MS;
  do await sleep(run.reference ? 100 : 500);
  while (count(readLogs(run)) < count(run.reference ?? []) && Date.now() < deadline);
}

/** Every warning or worse that Apache logs about a request must be there. Logging more is no fault. */
function readCodes({ stage, reference }: Run): Observation[] {
  const entry = /\[(\w+:(?:warn|error|crit|alert|emerg))\].*\[client .*?(AH\d{5}):/g;
  const logged = new Set([...stage.read('logs/error.log').matchAll(entry)].map(([, from, code]) => `${from} ${code}`));
  const wanted = reference ? (reference.find(({ title }) => title === CODES)?.codes ?? []) : [...logged].sort();
  return wanted.length > 0 ? [{ title: CODES, codes: wanted.filter((code) => logged.has(code)) }] : [];
}

async function serve(run: Run): Promise<Observation[]> {
  const { spec, stage, server } = run;
  if (spec.steps.length === 0) return [];
  // Unless the case sets its own, no idle connection ends while it is being watched.
  const command = [...server.command, '-C', 'KeepAliveTimeout 600', ...stage.layOut(), '-D', 'FOREGROUND'];
  const running = await startServer(command, Number(stage.values.PORT), { env });
  let answers: Observation[];
  try {
    answers = await playSteps(run, running.pid);
    await waitForLogs(run);
  } finally {
    await running.stop();
  }
  return [...answers, ...readLogs(run), ...readCodes(run)];
}

export async function observe(spec: Case, server: Server, services: Services, reference?: Observation[]) {
  const stage = await Stage.create(spec, await services.valuesFor(spec), JSON.stringify([spec, reference]));
  const run: Run = { spec, stage, server, reference, remarks: new Map() };
  try {
    return { seen: [...(await checkConfigurations(run)), ...(await serve(run))], remarks: run.remarks };
  } finally {
    stage.close();
  }
}
