// The element exec, which is there only while mod_cgi or mod_cgid is.
import { closeBody, type Body } from '../../http/body.ts';
import { isRedirect } from '../../http/status.ts';
import { commandRunners, type CommandRunner } from '../../gateway/commands.ts';
import { runSubrequest } from '../../request/pipeline/handling.ts';
import { lookUpUri } from '../../request/pipeline/subrequest.ts';
import { optionSettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { decodeEntities } from './encodings.ts';
import { ElementError, valued, type Page } from './page.ts';
import type { Attribute } from './scanner.ts';
import { expand } from './variables.ts';

const runnerFor = ({ request }: Page): CommandRunner | undefined =>
  request.configuration.reading.modules.extension(commandRunners, 'exec');

/** Nothing unless the URL names a file, and no more than that: the script gets the page's own path info and query. */
async function runScript({ request }: Page, target: Bytes): Promise<Body | Bytes | undefined> {
  const script = await request.settle((request) => lookUpUri(request, target));
  const { response, mapped, query } = script;
  if (response.status !== 200 || mapped.pathInfo || query !== undefined || mapped.file?.kind !== 'file')
    return undefined;
  script.mapped.pathInfo = request.mapped.pathInfo;
  script.query = request.query;
  script.typed.handler ??= 'cgi-script';
  const result = await runSubrequest(script);
  const status = typeof result === 'number' ? result : script.response.status;
  const location = isRedirect(status) ? script.response.headersOut.get('location') : undefined;
  if (location === undefined) return typeof result === 'number' ? '' : result;
  if (typeof result !== 'number') closeBody(result);
  return `<a href="${escapeHtml(location)}">${escapeHtml(location)}</a>`;
}

export async function* exec(page: Page, attributes: readonly Attribute[]): AsyncGenerator<Body | Bytes> {
  const { request } = page;
  const runner = runnerFor(page) ?? page.fail('AH01371', 'exec needs mod_cgi or mod_cgid, which are off');
  const fail = (code: string, text: Bytes): never => page.fail(code, text, runner.module);
  if (attributes.length === 0) fail('AH03195', 'exec needs cmd or cgi');
  if (!request.config.get(optionSettings).includesExec) fail('AH01228', 'Options IncludesNOEXEC forbids exec');
  for (const [name, written] of valued(attributes)) {
    if (name !== 'cmd' && name !== 'cgi') fail('AH01231', `exec takes cmd or cgi, not "${name}"`);
    const value = expand(page, decodeEntities(written), name === 'cmd');
    if (request.trace) request.trace.add('note', `The page would run ${value}`);
    else if (name === 'cgi')
      yield (
        (await runScript(page, value)) ??
        fail('AH01230', `exec cgi takes the URL of a script, without a query, and "${value}" is none`)
      );
    else {
      const output = await runner.run(request, value);
      if (!output) throw new ElementError();
      yield output;
    }
  }
}
