// Answers the script's URL, and its WebSocket.
import { createHash } from 'node:crypto';
import { bytesBody, EMPTY_BODY, type Body } from '../../http/body.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { Upgraded } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { Table } from '../../text/table.ts';
import { OWN_PATH, SCRIPT, SCRIPT_PATH, type Notice } from './client.ts';
import type { Page } from './project.ts';
import { projectOf } from './projects.ts';
import { isOn } from './settings.ts';

/** From RFC 6455, section 1.3. */
const HANDSHAKE_SUFFIX = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';

/** A notice stays well under the 64 KB that this form of frame holds. */
function textFrame(notice: Notice): Buffer {
  const text = Buffer.from(JSON.stringify(notice));
  const length = text.length < 126 ? [text.length] : [126, text.length >> 8, text.length & 0xff];
  return Buffer.concat([Buffer.from([0x81, ...length]), text]);
}

function refuse(request: Request, status: number): Body {
  request.response.status = status;
  return EMPTY_BODY;
}

/** The query is the time up to which the page knows of changes, and its age, since a phone's clock is its own. */
function timesOf({ query = '', runtime }: Request): Pick<Page, 'since' | 'openedAt'> {
  const now = Date.now();
  const [, since = now, age = now] = /^(\d+)(?:,(\d+))?$/.exec(query) ?? [];
  // An earlier time would list files that have never changed, and anyone may ask on a shared address.
  return { since: Math.max(runtime.startedAt, Math.min(Number(since), now)), openedAt: now - Number(age) };
}

function isServedBy({ connection, visit }: Request, next: Configuration): boolean {
  const { hostname = '' } = visit;
  const group = next.hostTable.at(connection);
  return next.listens.some(({ port }) => port === connection.localPort) && isOn(group.byName(hostname) ?? group.first);
}

function openSocket(request: Request): Body | Upgraded {
  const { headers } = request.exchange.head;
  const key = headers.get('sec-websocket-key');
  if (key === undefined || !request.exchange.upgrade) return refuse(request, 400);
  // Any page may open a WebSocket to any host, and file names are no business of another site's.
  if (headers.get('origin')?.replace(/^https?:\/\//, '') !== headers.get('host')) return refuse(request, 403);
  const answer = new Table();
  answer.add('Upgrade', 'websocket');
  answer.add('Connection', 'Upgrade');
  answer.add('Sec-WebSocket-Accept', createHash('sha1').update(`${key}${HANDSHAKE_SUFFIX}`).digest('base64'));
  const socket = request.exchange.upgrade(answer);
  const close = (): void => void socket.destroy();
  // The script sends nothing, so whatever arrives is the browser's farewell.
  socket.on('data', close).on('end', close).on('error', close);
  const leave = projectOf(request).join({
    ...timesOf(request),
    isServedBy: (configuration) => isServedBy(request, configuration),
    tell: (notice) => void socket.write(textFrame(notice)),
    close,
  });
  const closed = new Promise((resolve) => (socket.destroyed ? resolve(undefined) : socket.once('close', resolve)));
  return {
    kind: 'upgraded',
    over: closed.then(() => {
      leave();
      return { bodyBytes: 0, bytesIn: 0, bytesOut: 0, connection: 'closed' };
    }),
  };
}

export function answerOwnUrl(request: Request): Body | Upgraded | undefined {
  if (request.uri !== OWN_PATH && request.uri !== SCRIPT_PATH) return undefined;
  request.trace?.add('pass', "Live reload answers this URL itself, ahead of the site's rules");
  if (request.uri === OWN_PATH) return openSocket(request);
  request.typed.contentType = 'text/javascript';
  request.response.headersOut.set('Cache-Control', 'max-age=600');
  return bytesBody(SCRIPT);
}
