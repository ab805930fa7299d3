// The output filter SUBSTITUTE, which works a line at a time.
import { defineSettings } from '../../config/settings.ts';
import { transformBody } from '../../http/body.ts';
import { RunawayError } from '../../regex/budget.ts';
import type { Request } from '../../request/request.ts';
import { RANK, type OutputFilter } from '../../request/response/filters.ts';
import { FilterFailure, startOrRefuse } from '../../request/response/look-ahead.ts';
import { toBuffer, type Bytes } from '../../text/bytes.ts';
import { applyRules, type Rule } from './rule.ts';

export const substituteSettings = defineSettings<{ rules: Rule[]; inheritBefore: boolean; maxLineLength: number }>(
  { rules: [], inheritBefore: false, maxLineLength: 1 << 20 },
  (inherited, own) => {
    const { rules = [], inheritBefore = inherited.inheritBefore } = own;
    return {
      ...inherited,
      ...own,
      rules: inheritBefore ? [...inherited.rules, ...rules] : [...rules, ...inherited.rules],
    };
  },
);

async function* substituteLines(request: Request, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const { rules, maxLineLength } = request.config.get(substituteSettings);
  const refuse = (code: string | undefined, message: Bytes): never => {
    request.log('substitute', 'error', code, message);
    throw new FilterFailure(message);
  };
  const tooLong = (): never =>
    refuse(
      'AH01328',
      `A line of ${request.uri} is longer than the ${maxLineLength} bytes that SubstituteMaxLineLength allows.`,
    );
  const change = (line: Bytes): Bytes => {
    try {
      return applyRules(rules, line, maxLineLength) ?? tooLong();
    } catch (error) {
      if (!(error instanceof RunawayError)) throw error;
      return refuse(undefined, error.message);
    }
  };
  let unfinished = '';
  for await (const chunk of chunks) {
    const text = chunk.toString('latin1');
    let output = '';
    let start = 0;
    for (let end = text.indexOf('\n') + 1; end > 0; end = text.indexOf('\n', start) + 1) {
      output += change(unfinished + text.slice(start, end));
      unfinished = '';
      start = end;
    }
    if (output) yield toBuffer(output);
    unfinished += text.slice(start);
    if (unfinished.length > maxLineLength) tooLong();
  }
  if (unfinished) yield toBuffer(change(unfinished));
}

export const substituteFilter: OutputFilter = {
  name: 'SUBSTITUTE',
  rank: RANK.resource,
  run(request, body) {
    const { trace } = request;
    if (trace) {
      const { rules } = request.config.get(substituteSettings);
      if (rules.length === 0) trace.add('skip', 'SUBSTITUTE has no Substitute line here');
      for (const { text, origin } of rules) trace.add('change', `Substitute ${text}`, origin);
    }
    request.response.headersOut.unset('content-length');
    if (body.length === 0) return body;
    const changed = { ...transformBody(body, (chunks) => substituteLines(request, chunks)), inPieces: true };
    return body.kind === 'stream' ? changed : startOrRefuse(changed);
  },
};
