import * as v from 'valibot';
import { explainRequest, explainUrl } from '../../workspace/diagnosis.ts';
import { call, level, ofSite, text } from './call.ts';

const limit = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(100_000));
const logQuery = v.partial(v.object({ limit, level, module: text, site: text, text }));
const method = v.optional(v.pipe(text, v.regex(/^[\w-]+$/, 'A method is one word, such as POST.')));

export const activityCalls = {
  readLog: call(logQuery, ({ logs }, query) => logs.read(query)),
  /** Oldest first. */
  listRequests: call(ofSite, ({ workspace }, { site }) => workspace.thread.calls.listRequests(site)),
  clearRequests: call(ofSite, ({ workspace }, { site }) => workspace.thread.calls.clearRequests(site)),
  explainRequest: call(v.object({ id: v.number() }), ({ workspace }, { id }) => explainRequest(workspace, id)),
  explainUrl: call(v.object({ url: text, method }), ({ workspace }, { url, method }) =>
    explainUrl(workspace, url, method),
  ),
};
