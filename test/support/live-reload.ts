// A server with live reload on, and a page's end of its socket.
import { once } from 'node:events';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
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

type Page = Awaited<ReturnType<typeof connect>>;

/** Saves a file until the page is told to reload for it. From then on, no earlier script counts as running. */
export async function saveUntilReload({ root }: Httpd, { notices }: Page, file: string): Promise<void> {
  const isReloaded = () => notices.some(({ changed, hold }) => !hold && changed?.includes(path.basename(file)));
  await expect.poll(() => isReloaded() || void root.write({ [file]: 'x' })).toBe(true);
}

/** The first scan of a folder may find the first marker. Only its watch can find the second. */
export async function untilWatched(httpd: Httpd, page: Page, folder = 'www'): Promise<void> {
  for (const turn of [1, 2]) await saveUntilReload(httpd, page, `${folder}/marker-${path.basename(folder)}-${turn}.js`);
}
