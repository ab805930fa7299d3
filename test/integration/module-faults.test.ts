import { expect, onTestFinished, test } from 'vitest';
import { MODULES } from '../../core/modules/list.ts';
import { loadConfiguration } from '../../core/request/configuration.ts';
import { logItems } from '../../core/request/log-items.ts';
import { defineModule } from '../../core/request/module.ts';
import type { Request } from '../../core/request/request.ts';
import { WebServer } from '../../core/request/web-server.ts';
import { request } from '../support/client.ts';
import { tempFolder } from '../support/folders.ts';
import { freePort } from '../support/ports.ts';
import { loadModuleLines } from '../support/roost.ts';

const failAt = (uri: string) => (current: Request) => {
  if (current.uri === uri) throw new Error(`broken at ${uri}`);
  return undefined;
};

const faulty = defineModule({
  name: 'faulty',
  builtIn: true,
  summary: 'Throws in the phase that the URL names.',
  provides: [
    logItems.offer('faulty', {
      W: () => (current) =>
        current.visit.waitFor(current, 'anything', () => Promise.resolve(undefined)) ?? failAt('/late-log')(current),
    }),
  ],
  hooks: {
    readRequest: failAt('/read'),
    fixups: failAt('/fixups'),
    insertFilters: (current) =>
      void current.response.outputFilters.push({
        name: 'faulty',
        rank: 10,
        run: (_, body) => failAt('/filter.txt')(current) ?? body,
      }),
    handle: (current) =>
      current.uri === '/later' ? Promise.reject(new Error('broken at /later')) : failAt('/handle')(current),
    insertErrorFilters: failAt('/page'),
    log: failAt('/a.txt'),
  },
});

test('an exception in a module is one 500 and a log line, and the server goes on', async () => {
  const port = await freePort();
  const conf = `${loadModuleLines(['authz_core']).join('\n')}\nCustomLog access.log %W\nListen 127.0.0.1:${port}\nDocumentRoot www\nErrorLog error.log\n`;
  const root = tempFolder({ 'httpd.conf': conf, 'www/a.txt': 'fine', 'www/filter.txt': '' });
  const server = new WebServer();
  onTestFinished(() => server.stop().finally(root.remove));
  await server.apply(loadConfiguration({ file: `${root.path}/httpd.conf`, modules: [...MODULES, faulty] }));
  for (const target of ['/read', '/fixups', '/handle', '/later', '/filter.txt', '/page']) {
    expect((await request(port, target)).status, target).toBe(500);
    await expect.poll(() => root.read('error.log')).toContain(`broken at ${target}`);
    expect((await request(port, '/a.txt')).body).toBe('fine');
  }
  await request(port, '/late-log');
  await expect.poll(() => root.read('error.log')).toContain('broken at /late-log');
});
