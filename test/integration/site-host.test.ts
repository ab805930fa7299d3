// `roost set`, and what the host's lines do to a site's address and its export.
import { expect, test } from 'vitest';
import { failureOf, makeWorkspace } from '../support/workspace.ts';

async function shop() {
  const workspace = await makeWorkspace({ 'shop/index.html': 'Shop' });
  await workspace.succeed('add', 'shop', '--https');
  return { workspace, file: () => workspace.folder.read('home/sites/shop.conf') };
}

test('set writes into each virtual host, is live at once, and an empty value takes its line out', async () => {
  const { workspace, file } = await shop();
  const original = file();
  await workspace.start();
  const address = `http://shop.localhost:${workspace.port}/store/`;
  const flags = ['--live-url', 'https://WWW.example.com/store', '--live-files', 'on', '--php', 'embedded'];
  expect(await workspace.succeed('set', 'shop', ...flags)).toContain(address);
  const lines =
    /<IfModule roost_module>\n +LiveReload On\n +RoostLiveUrl https:\/\/www.example.com\/store\/\n +RoostLiveFiles On\n/g;
  expect(file().match(lines)).toHaveLength(2);
  expect(JSON.parse(await workspace.succeed('sites', '--json'))).toContainEqual(
    expect.objectContaining({ url: address }),
  );
  expect((await workspace.get('shop', '/store/')).body).toContain('Shop');

  await workspace.succeed('set', 'shop', '--live-url', '', '--live-files', 'off', '--php', '');
  expect(file()).toBe(original);
  expect((await workspace.get('shop', '/store/')).status).toBe(404);
});

test('a bad value is refused with its cause, and the good ones beside it change nothing', async () => {
  const { workspace, file } = await shop();
  const original = file();
  for (const [flag, value, cause] of [
    ['--live-url', 'www.example.com', 'such as https://www.example.com/'],
    ['--live-url', 'https://ann:secret@example.com/', 'user name or a password'],
    ['--live-url', 'https://example.com/\nInclude x', 'without spaces'],
    ['--live-folder', 'public_html', 'whole path'],
    ['--live-folder', '/', 'whole path'],
    ['--live-folder', '/home/${USER}', 'variable'],
    ['--live-files', 'yes', 'Give on or off.'],
    ['--host-php', 'cgi', 'Give module or fpm.'],
    ['--php', 'no-such-php', 'no-such-php'],
  ] as const) {
    const { status, stderr } = await workspace.run('set', 'shop', '--live-files', 'on', flag, value);
    expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
    expect(stderr).not.toContain('secret');
  }
  expect((await workspace.run('set', 'shop')).stderr).toContain('Say what to change');
  expect((await workspace.run('set', 'other', '--live-files', 'on')).stderr).toContain('no site named "other"');
  const { api } = await workspace.start();
  expect(await failureOf(api.changeSite({ name: 'shop', changes: { liveUrl: 'ftp://a/' } }))).toMatchObject({
    field: 'liveUrl',
  });
  expect(file()).toBe(original);
});
