// A server with live reload on, and a page's end of its socket.
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startHttpd, type Httpd, type HttpdSetup } from './roost.ts';

export const NAVIGATION = { 'Sec-Fetch-Dest': 'document' };

export async function start({ config = '', modules = [], files, ...rest }: HttpdSetup): Promise<Httpd> {
  const httpd = await startHttpd({
    config: `LiveReload On\nAddType text/html .html\n${config}`,
    modules: ['mime', ...modules],
    files: { 'www/index.html': '<p>Page'.repeat(30), ...files },
    ...rest,
  });
  onTestFinished(() => httpd.stop());
  return httpd;
}

interface Notice {
  changed?: string[];
  hold?: boolean;
  warning?: string;
}

/** As the script does. `heard` fills with the names of saved files, and with warnings. */
export async function connect({ url }: { url: string }, { origin = url, query = String(Date.now()) } = {}) {
  const socket = new WebSocket(`${url}/.roost/live-reload?${query}`, { origin });
  const notices: Notice[] = [];
  const heard: string[] = [];
  socket.on('message', (data: Buffer) => {
    const notice: Notice = JSON.parse(data.toString());
    notices.push(notice);
    heard.push(...(notice.changed ?? []), ...(notice.warning ? [notice.warning] : []));
  });
  await once(socket, 'open');
  return { socket, notices, heard };
}
