// Binds the expression language to requests.
import type { Line } from '../../config/line.ts';
import { compileCondition, compileString, ExprError, type Library, type Scope } from '../../expr/compile.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Waitable } from '../request.ts';
import { requestLibrary } from './expression-library.ts';
import { withMovedPaths } from './moved-library.ts';

export interface ExpressionOptions {
  /** Whether the request headers that it reads are added to Vary. By default only a condition does so. */
  readonly vary?: boolean;
  /** Under which module and code a failure is logged, as when `file()` finds no file. */
  readonly module?: string;
  readonly failureCode?: string;
}

export type Captures = Scope<Waitable>['captures'];

export interface Evaluation<T> {
  /** Undefined after a failure, which has been logged. */
  readonly value: T | undefined;
  /** `$0` to `$9` as the expression left them: the ones given, unless it has run a pattern with groups. */
  readonly captures: Captures;
}

export interface Expression<T> {
  evaluate(request: Waitable, captures?: Captures): Evaluation<T>;
}

export interface Condition extends Expression<boolean> {
  /** False after a failure. */
  test(request: Waitable): boolean;
}

export interface StringExpression extends Expression<Bytes> {
  /** Empty after a failure. */
  expand(request: Waitable): Bytes;
}

type Compile<T> = (source: Bytes, library: Library<Waitable>) => (scope: Scope<Waitable>) => T;

function compileAt<T>(line: Line, source: Bytes, compile: Compile<T>, vary: boolean): ReturnType<Compile<T>> {
  const library = requestLibrary(line.reading, {
    vary,
    writtenIn: line.place.overrides ? '.htaccess' : 'configuration',
  });
  try {
    return compile(source, {
      ...withMovedPaths(library, line, source),
      pattern: (text, ignoreCase) => line.pattern(text, { ignoreCase }),
    });
  } catch (error) {
    if (!(error instanceof ExprError)) throw error;
    return line.fail(`${line.name} can't use the expression "${source}": ${error.message}.`);
  }
}

function parse<T>(
  line: Line,
  source: Bytes,
  compile: Compile<T>,
  options: ExpressionOptions,
): Expression<T>['evaluate'] {
  const { vary = true, module = 'core', failureCode } = options;
  const { origin } = line;
  const run = compileAt(line, source, compile, vary);
  return (request, captures = []) => {
    const scope = { context: request, captures };
    try {
      return { value: run(scope), captures: scope.captures };
    } catch (error) {
      if (!(error instanceof ExprError)) throw error;
      request.log(module, 'error', failureCode, `The expression "${source}" failed: ${error.message}.`, origin);
      return { value: undefined, captures };
    }
  };
}

export function parseCondition(line: Line, source: Bytes, options: ExpressionOptions = {}): Condition {
  const evaluate = parse(line, source, compileCondition<Waitable>, options);
  return { evaluate, test: (request) => evaluate(request).value ?? false };
}

export function parseStringExpression(line: Line, source: Bytes, options: ExpressionOptions = {}): StringExpression {
  const evaluate = parse(line, source, compileString<Waitable>, { vary: false, ...options });
  return { evaluate, expand: (request) => evaluate(request).value ?? '' };
}
