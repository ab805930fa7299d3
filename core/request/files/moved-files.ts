// Paths of another machine that are known only while a request runs, as when a rule puts one together.
import type { MovedPaths } from '../../config/moved-paths.ts';
import type { Origin } from '../../config/problems.ts';
import type { Line } from '../../config/line.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Request } from '../request.ts';

export type Localizer = (request: Request, value: Bytes) => Bytes;

const PATH_VARIABLE = /^(?:(?:REQUEST|SCRIPT)_FILENAME|(?:CONTEXT_)?DOCUMENT_ROOT)$/i;

export const isPathVariable = (name: Bytes): boolean => PATH_VARIABLE.test(name);

type Turn = (moved: MovedPaths, value: Bytes) => Bytes | undefined;

const localizer =
  (moved: MovedPaths, origin: Origin, turn: Turn): Localizer =>
  (request, value) => {
    const found = turn(moved, value) ?? value;
    if (found !== value) request.trace?.add('note', moved.describe(value, found), origin);
    return found;
  };

/** Nothing unless the line was written for another machine. By default, a value is one whole path. */
export const localizerAt = (
  { reading, origin }: Line,
  turn: Turn = (moved, value) => moved.find(value),
): Localizer | undefined => reading.movedPaths && localizer(reading.movedPaths, origin, turn);

/** For a test that spells out the other machine's folder: shows it a path as it would be there. */
export function viewFromThere({ reading, origin }: Line, source: Bytes): Localizer | undefined {
  const moved = reading.movedPaths;
  if (!moved?.isNamedIn(source)) return undefined;
  return (request, path) => {
    const there = moved.asThere(path);
    if (there !== path) request.trace?.add('note', moved.describe(there, path), origin);
    return there;
  };
}
