// What cases share, each started on first use: an origin to proxy to, PHP-FPM and a certificate.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { tempFolder } from '../../support/folders.ts';
import { freePort } from '../../support/ports.ts';
import { runProcess, startServer } from '../../support/processes.ts';
import { findProgram } from '../../support/programs.ts';
import { mentions, type Case } from './case-file.ts';

const FRAMING = new Set(['connection', 'content-length', 'transfer-encoding']);
/** PHP itself keeps a .user.ini for five minutes, and a script for two seconds. */
const NO_INI_CACHE = ['-d', 'user_ini.cache_ttl=-1', '-d', 'opcache.enable=0'];
const WEBSOCKET_GUID = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';

async function echoRequest(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
  const body = await buffer(request);
  const query = new URLSearchParams(request.url?.split('?')[1]);
  await sleep(Number(query.get('delay')));
  response.statusCode = Number(query.get('status') ?? 200);
  for (const field of query.getAll('header')) {
    const [name, value] = field.split(/:(.*)/);
    response.appendHeader(name, value);
  }
  if (!response.hasHeader('Content-Type')) response.setHeader('Content-Type', 'text/plain');
  const names = Object.keys(request.headers).filter((name) => !FRAMING.has(name));
  const fields = names.sort().map((name) => `${name}: ${request.headers[name]}\n`);
  response.end(Buffer.concat([Buffer.from(`${request.method} ${request.url}\n${fields.join('')}\n`, 'latin1'), body]));
}

function echoUpgrade({ headers }: http.IncomingMessage, socket: Duplex): void {
  const accept = createHash('sha1').update(`${headers['sec-websocket-key']}${WEBSOCKET_GUID}`).digest('base64');
  const fields = `Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}`;
  socket.write(`HTTP/1.1 101 Switching Protocols\r\n${fields}\r\n\r\n`);
  socket.on('error', () => socket.destroy()).pipe(socket);
}

const needsCertificate = (spec: Case) => mentions(spec, 'CERT') || mentions(spec, 'KEY');

export function programsFor(spec: Case): string[] {
  return [...(mentions(spec, 'FPM') ? ['php-fpm'] : []), ...(needsCertificate(spec) ? ['openssl'] : [])];
}

type Values = Record<string, string>;

export class Services {
  readonly #stops: (() => unknown)[] = [];
  #origin?: Promise<Values>;
  #fpm?: Promise<Values>;
  #fpmWithIni?: Promise<Values>;
  #certificate?: Promise<Values>;

  async valuesFor(spec: Case): Promise<Values> {
    return {
      ...(mentions(spec, 'ORIGIN') && (await (this.#origin ??= this.#startOrigin()))),
      ...(mentions(spec, 'FPM') && (await (this.#fpm ??= this.#startFpm('FPM', ['-n', '-d', 'expose_php=0'])))),
      ...(mentions(spec, 'FPM_WITH_INI') &&
        (await (this.#fpmWithIni ??= this.#startFpm('FPM_WITH_INI', NO_INI_CACHE)))),
      ...(needsCertificate(spec) && (await (this.#certificate ??= this.#makeCertificate()))),
    };
  }

  async stop(): Promise<void> {
    for (const stop of this.#stops.reverse()) await stop();
  }

  #folder(files?: Values): string {
    const folder = tempFolder(files);
    this.#stops.push(folder.remove);
    return folder.path;
  }

  async #startOrigin(): Promise<Values> {
    const port = await freePort();
    const server = http.createServer((request, response) => {
      echoRequest(request, response).catch(() => response.destroy());
    });
    await once(server.on('upgrade', echoUpgrade).listen(port, '127.0.0.1'), 'listening');
    this.#stops.push(() => server.close().closeAllConnections());
    return { ORIGIN: String(port) };
  }

  async #startFpm(name: string, settings: string[]): Promise<Values> {
    const port = await freePort();
    const pool = `[www]\nlisten=127.0.0.1:${port}\npm=static\npm.max_children=12\n`;
    const folder = this.#folder({ 'fpm.conf': `[global]\nerror_log=fpm.log\n${pool}` });
    const flags = ['-F', '-R', ...settings, '-p', folder, '-y', `${folder}/fpm.conf`];
    const fpm = await startServer([findProgram('php-fpm') ?? 'php-fpm', ...flags], port, { env: { TZ: 'UTC' } });
    this.#stops.push(fpm.stop);
    return { [name]: String(port) };
  }

  async #makeCertificate(): Promise<Values> {
    const cwd = this.#folder();
    const request = 'openssl req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out cert.pem';
    const names = '-subj /CN=localhost -addext subjectAltName=DNS:localhost,DNS:*.test';
    const { status, stderr } = await runProcess(`${request} ${names}`.split(' '), { cwd });
    if (status !== 0) throw new Error(`openssl made no certificate: ${stderr}`);
    return { CERT: `${cwd}/cert.pem`, KEY: `${cwd}/key.pem` };
  }
}
