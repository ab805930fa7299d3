import type { Line } from '../config/line.ts';
import { untilEmpty } from '../config/words.ts';
import { STANDARD_METHODS } from '../http/methods.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Request } from './request.ts';
import { connectionSettings } from './settings/connection-settings.ts';

export const isKnownMethod = ({ method, config }: Request): boolean =>
  STANDARD_METHODS.has(method) || config.get(connectionSettings).extraMethods.includes(method);

/** Whether the method is a standard one, or one that the lines before this one have registered. */
export const isKnownAt = ({ reading }: Line, method: Bytes): boolean =>
  STANDARD_METHODS.has(method) || (reading.main.own(connectionSettings)?.extraMethods?.includes(method) ?? false);

export function allowHeader({ response, config }: Request): Bytes {
  const trace = config.get(connectionSettings).traceMethod === 'off' ? [] : ['TRACE'];
  return [...(response.allowedMethods ?? []), ...trace].join();
}

/** Access rules treat HEAD as GET. */
export const asGet = (method: Bytes): Bytes => (method === 'HEAD' ? 'GET' : method);

/** The methods that an access rule lists. */
export const knownMethods = (line: Line, words: readonly Bytes[]): Bytes[] =>
  untilEmpty(words).map((method) =>
    isKnownAt(line, method)
      ? asGet(method)
      : line.fail(
          `"${method}" is not a known method. Methods are in upper case, and RegisterHttpMethod adds new ones.`,
        ),
  );
