// What an entry of the table is made of, and the schemas that several entries share.
import * as v from 'valibot';
import { LOG_LEVELS } from '../../log/levels.ts';
import type { Editor } from '../../workspace/editor.ts';
import type { ErrorLogs } from '../../workspace/logs/error-logs.ts';
import type { SiteList } from '../../workspace/sites/site-list.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** What the calls work on. */
export interface Parts {
  readonly workspace: Workspace;
  readonly sites: SiteList;
  readonly editor: Editor;
  readonly logs: ErrorLogs;
  readonly onShutDown?: () => void;
}

export interface Call<Params, Result> {
  /** It only checks, and neither converts nor fills in: a caller in the same process doesn't pass through it. */
  readonly schema: v.GenericSchema<unknown, Params>;
  readonly run: (parts: Parts, params: Params) => Promise<Result>;
}

export const call = <Params, Result>(
  schema: v.GenericSchema<unknown, Params>,
  run: (parts: Parts, params: NoInfer<Params>) => Promise<Result>,
): Call<Params, Result> => ({ schema, run });

export const none = v.nullish(v.object({}));
export const flag = v.boolean();
export const text = v.pipe(v.string(), v.maxLength(8192));
export const texts = v.pipe(v.array(text), v.maxLength(1000), v.readonly());
export const ofSite = v.object({ site: v.optional(text) });
export const level = v.picklist(LOG_LEVELS);
const BAD_PORT = 'A port is a whole number from 1 to 65535.';
export const port = v.pipe(
  v.number(BAD_PORT),
  v.integer(BAD_PORT),
  v.minValue(1, BAD_PORT),
  v.maxValue(65535, BAD_PORT),
);
