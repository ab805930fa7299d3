import { readScriptHead, setStatus } from '../../gateway/script-head.ts';
import type { Handled } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Run } from './run.ts';

async function firstLine({ output }: Run): Promise<string> {
  for (;;) {
    const line = output.takeLine(8191);
    if (line !== undefined || output.ended) return line ?? '';
    await output.more();
  }
}

/**
 * A script named nph-* writes a whole HTTP response, which no filter or directive changes. Roost reads its head and
 * sends it again, so that it also works over HTTP/2.
 */
export async function answerAsWritten(request: Request, run: Run, module: string): Promise<Handled> {
  const status = /^HTTP\/\d\.\d +(\d{3}.*)$/.exec(await firstLine(run))?.[1];
  if (status === undefined) {
    request.log(
      module,
      'error',
      undefined,
      `${request.mapped.filename} must start with a line such as HTTP/1.1 200 OK.`,
    );
    return 500;
  }
  const { fields, failure } = await readScriptHead(request, run.output, module);
  if (failure) return failure;
  setStatus(request, status);
  request.response.alwaysHeaders.clear();
  request.response.headersOut = fields;
  request.response.outputFilters = [];
  request.typed.contentType = request.typed.contentEncoding = request.typed.contentLanguages = undefined;
  request.env.set('nokeepalive', '1');
  return run.body();
}
