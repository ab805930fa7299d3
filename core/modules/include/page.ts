import type { Body } from '../../http/body.ts';
import type { MaybePromise } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Attribute } from './scanner.ts';
import { formatSettings, type Formats } from './settings.ts';

/** Ends an element with the page's error message. The reason has been logged. */
export class ElementError extends Error {}

/** What an element puts in its place. */
export type Output = Iterable<Bytes> | AsyncIterable<Bytes | Body>;

export type ElementHandler = (page: Page, attributes: readonly Attribute[]) => MaybePromise<Output | undefined>;

/** One document while it is being parsed. */
export class Page {
  readonly request: Request;
  readonly formats: Formats;
  /** The page that includes this one. */
  outer: Page | undefined = undefined;
  sizeInBytes = false;
  /** False in a branch that isn't taken. */
  printing = true;
  /** Whether a branch of the innermost `if` has been taken, or its condition has failed. */
  branch: 'open' | 'taken' | 'broken' = 'taken';
  /** How many `if` elements are open within the branch that is being skipped. */
  skippedDepth = 0;
  /** `$0` to `$9`, once a pattern has matched. */
  captures: readonly (Bytes | undefined)[] | undefined = undefined;
  /** What the last condition in the newer syntax left for the next. */
  expressionCaptures: readonly (Bytes | undefined)[] = [];

  constructor(request: Request) {
    this.request = request;
    this.formats = { ...request.config.get(formatSettings) };
  }

  log(level: 'warn' | 'error', code: string | undefined, text: Bytes, module = 'include'): void {
    const { request } = this;
    const { cause } = request;
    request.log(module, level, code, `${text} (in ${request.mapped.filename})`);
    // The page is still sent, so this is not why the request ends as it does.
    request.cause = cause;
  }

  fail(code: string | undefined, text: Bytes, module?: string): never {
    this.log('error', code, text, module);
    throw new ElementError(text);
  }
}

export const pageOf = { create: (request: Request): Page => new Page(request) };

/** Apache stops at the first attribute that has no value. */
export function* valued(attributes: readonly Attribute[]): Generator<[name: Bytes, value: Bytes]> {
  for (const { name, value } of attributes) {
    if (value === undefined) return;
    yield [name, value];
  }
}
