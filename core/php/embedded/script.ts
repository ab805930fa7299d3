// Runs one request in the embedded PHP.
import path from 'node:path';
import type { HTTPMethod, PHP, PHPRunOptions } from '@php-wasm/universal';
import { toText, type Bytes } from '../../text/bytes.ts';

function optionsFor(params: ReadonlyMap<Bytes, Bytes>, body: Uint8Array): PHPRunOptions & { scriptPath: string } {
  const server = Object.fromEntries(Array.from(params, ([name, value]) => [name, toText(value)]));
  const { SCRIPT_NAME = '', QUERY_STRING = '', SCRIPT_FILENAME = '' } = server;
  const known = { host: server.HTTP_HOST, cookie: server.HTTP_COOKIE, 'content-type': server.CONTENT_TYPE };
  return {
    scriptPath: SCRIPT_FILENAME,
    relativeUri: `${encodeURI(SCRIPT_NAME).replaceAll('?', '%3F')}?${QUERY_STRING}`,
    // The type names the common methods only, and the library passes on any.
    method: server.REQUEST_METHOD as HTTPMethod,
    protocol: server.REQUEST_SCHEME,
    headers: Object.fromEntries(Object.entries(known).flatMap(([name, value]) => (value ? [[name, value]] : []))),
    body: body.length > 0 ? body : undefined,
    $_SERVER: server,
  };
}

/** Rejects if PHP has crashed, after which it is of no more use. */
export async function runScript(php: PHP, params: ReadonlyMap<Bytes, Bytes>, body: Uint8Array): Promise<void> {
  const options = optionsFor(params, body);
  php.chdir(path.posix.dirname(options.scriptPath));
  const response = await php.runStream(options);
  await response.exitCode;
}
