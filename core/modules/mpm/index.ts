// Apache's process models. Roost has one of its own, so these are accepted for the sake of existing configurations.
import fs from 'node:fs';
import { mainServerOnly, type Directive, type Directives } from '../../config/directive.ts';
import { inert } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { ConfigError } from '../../config/problems.ts';
import type { Configuration } from '../../request/configuration.ts';
import { defineModule, type Module } from '../../request/module.ts';
import { diskPath } from '../../text/bytes.ts';

const tuning = (help: string, syntax = 'number', check?: (line: Line) => unknown): Directive => ({
  ...inert('Roost serves every connection from one thread.')(syntax, help, check),
  contexts: mainServerOnly,
});

const isPositive = (line: Line): number => leadingInteger(line, 1);

function checkBufferSize(line: Line): void {
  const size = leadingInteger(line);
  if (size !== 0 && size < 512) line.fail(`${line.name} takes 512 bytes or more, or 0 for the system's own size.`);
}

function checkDumpFolder(line: Line): void {
  if (!fs.existsSync(diskPath(line.path())))
    line.lacks(`${line.path()} does not exist, so Apache would not start here.`);
}

function checkFactor(line: Line): void {
  if (!(Number(line.arg()) > 0)) line.fail(`${line.name} takes a number above 0, not "${line.arg()}".`);
}

const common: Directives = {
  CoreDumpDirectory: tuning('Where a process that crashes leaves its memory.', 'directory-path', checkDumpFolder),
  GracefulShutdownTimeout: tuning('How long requests get to finish when Apache stops.', 'seconds'),
  ListenBacklog: tuning('How many connections may wait to be accepted.', 'number', isPositive),
  ListenCoresBucketsRatio: tuning('How many processor cores share a listening socket.', 'number', isPositive),
  ListenTCPDeferAccept: tuning(
    'How long the system holds back a connection that has sent nothing.',
    'seconds',
    isPositive,
  ),
  MaxClients: tuning('The old name of MaxRequestWorkers.'),
  MaxConnectionsPerChild: tuning('How many connections a process serves before it is replaced.'),
  MaxMemFree: tuning('How much free memory a process keeps.', 'kilobytes'),
  MaxRequestsPerChild: tuning('The old name of MaxConnectionsPerChild.'),
  MaxRequestWorkers: tuning('How many requests are served at once.'),
  ReceiveBufferSize: tuning("The size of the system's buffer for received data.", 'bytes', checkBufferSize),
  ScoreBoardFile: tuning('The file through which processes share their state.', 'file-path'),
  SendBufferSize: tuning("The size of the system's buffer for data to send.", 'bytes', checkBufferSize),
  ServerLimit: tuning('The most processes that there can be.'),
  StartServers: tuning('How many processes start.'),
  ThreadStackSize: tuning("The size of each thread's stack.", 'bytes'),
};

const threaded: Directives = {
  ...common,
  MaxSpareThreads: tuning('The most idle threads to keep.'),
  MinSpareThreads: tuning('The fewest idle threads to keep.'),
  ThreadLimit: tuning('The most threads that a process can have.'),
  ThreadsPerChild: tuning('How many threads each process starts.'),
};

function refuseSecondModel({ modules }: Configuration): void {
  const names = modules.map(({ name }) => name).filter((name) => name.startsWith('mpm_'));
  if (names.length > 1) throw new ConfigError(`Apache takes one process model, and these are on: ${names.join(', ')}.`);
}

const processModel = (name: string, directives: Directives): Module =>
  defineModule({
    name: `mpm_${name}`,
    knownAs: [`${name}.c`],
    summary: `Accepts the settings of Apache's ${name} process model.`,
    directives,
    check: refuseSecondModel,
  });

export const processModelModules = [
  processModel('event', {
    ...threaded,
    AsyncRequestWorkerFactor: tuning('How many connections each idle thread may have.', 'factor', checkFactor),
  }),
  processModel('prefork', {
    ...common,
    MaxSpareServers: tuning('The most idle processes to keep.'),
    MinSpareServers: tuning('The fewest idle processes to keep.'),
  }),
  processModel('worker', threaded),
];
