// No client can tell how the server portions its reads and writes, so this checks that these directives reach the
// HTTP layer, and connection.test.ts what it does with them.
import { expect, test } from 'vitest';
import { MODULES } from '../../../core/modules/list.ts';
import { loadConfiguration } from '../../../core/request/configuration.ts';
import { protocolSettingsOf } from '../../../core/request/protocols.ts';

function load(text: string) {
  return loadConfiguration({ file: '/httpd.conf', modules: MODULES, overlay: new Map([['/httpd.conf', text]]) });
}

test('a virtual host inherits the buffer and flush sizes that it does not set', () => {
  const configuration = load(
    'ReadBufferSize 100\nFlushMaxPipelined 2\n<VirtualHost *>\nFlushMaxThreshold 9\n</VirtualHost>',
  );
  expect(configuration.hosts.map((host) => protocolSettingsOf(configuration, host))).toMatchObject([
    { readBufferSize: 100, flushMaxPipelined: 2, flushMaxThreshold: 9 },
  ]);
});

test('an idle connection is kept for 5 seconds by default, as in Apache', () => {
  const configuration = load('<VirtualHost *>\n</VirtualHost>');
  expect(configuration.hosts.map((host) => protocolSettingsOf(configuration, host).keepAliveTimeoutMs)).toEqual([5000]);
});

test('a size with a unit, which Apache cuts off, gets a warning', () => {
  expect(load('LimitRequestBody 10M').warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('"10M" counts as 10'),
  ]);
});
