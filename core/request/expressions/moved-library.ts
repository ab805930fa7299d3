// An expression that was written for another machine names that machine's paths.
import type { Line } from '../../config/line.ts';
import type { Library } from '../../expr/compile.ts';
import type { Bytes } from '../../text/bytes.ts';
import { isPathVariable, localizerAt, viewFromThere } from '../files/moved-files.ts';
import type { Waitable } from '../request.ts';
import { FILE_TESTS } from './file-tests.ts';

export function withMovedPaths(library: Library<Waitable>, line: Line, source: Bytes): Library<Waitable> {
  const localize = localizerAt(line);
  if (!localize) return library;
  const view = viewFromThere(line, source);
  return {
    ...library,
    variable(name) {
      const read = library.variable?.(name);
      return read && view && isPathVariable(name) ? (request) => view(request, read(request) ?? '') : read;
    },
    unaryOperator(name, literal) {
      const test = library.unaryOperator?.(name, literal);
      const takesPath = FILE_TESTS.has(name) || name === 'F';
      return test && takesPath ? (request, path) => test(request, localize(request, path)) : test;
    },
  };
}
