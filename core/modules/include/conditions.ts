// Evaluates the condition of an if or elif, in either syntax.
import { LRUCache } from 'lru-cache';
import { patternAt } from '../../config/reading.ts';
import { compileCondition, ExprError, type Library, type Scope } from '../../expr/compile.ts';
import { PatternError } from '../../regex/pattern.ts';
import type { Configuration } from '../../request/configuration.ts';
import { requestLibrary } from '../../request/expressions/expression-library.ts';
import { lookUpUri } from '../../request/pipeline/subrequest.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { parseLegacy, type Legacy } from './legacy-syntax.ts';
import { pageOf, type Page } from './page.ts';
import { switchSettings } from './settings.ts';
import { expand, readVariable } from './variables.ts';

const pageVariable = (request: Request, name: Bytes): Bytes | undefined =>
  readVariable(request.state.get(pageOf), name);

const compiledConditions = {
  create: ({ reading }: Configuration) => {
    const general = requestLibrary(reading, { vary: false, writtenIn: 'page' });
    const library: Library<Waitable> = {
      ...general,
      function: (name) => (['v', 'reqenv', 'env'].includes(name) ? pageVariable : general.function?.(name)),
    };
    return new LRUCache<Bytes, (scope: Scope<Waitable>) => boolean>({
      max: 512,
      memoMethod: (source) => compileCondition(source, library),
    });
  },
};

function testExpression(page: Page, request: Waitable, source: Bytes): boolean {
  const scope = { context: request, captures: page.expressionCaptures };
  let code = 'AH01337';
  try {
    const test = request.configuration.state.get(compiledConditions).memo(source);
    code = 'AH01338';
    const result = test(scope);
    page.expressionCaptures = scope.captures;
    // Apache lets other elements see only the whole match.
    if (page.captures ?? scope.captures.length > 0) page.captures = [scope.captures[0]];
    return result;
  } catch (error) {
    if (!(error instanceof ExprError)) throw error;
    return page.fail(
      code,
      `The condition "${source}" can't be used: ${error.message}. For the syntax of Apache 2.2, set SSILegacyExprParser On`,
    );
  }
}

function matches(page: Page, subject: Bytes, source: Bytes): boolean {
  try {
    const { configuration } = page.request;
    const { filename } = page.request.mapped;
    page.captures = patternAt(configuration.reading, `in ${filename}`, source).exec(subject)?.groups;
    return page.captures !== undefined;
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    page.log('error', 'AH02667', `The regular expression "${source}" can't be used: ${error.message}`);
    // Apache counts this as a match.
    return true;
  }
}

function compare(operator: string, left: Bytes, right: Bytes): boolean {
  if (left === right) return operator.endsWith('=') && operator !== '!=';
  return operator === '!=' || operator.startsWith(left < right ? '<' : '>');
}

function hasPattern(node: Legacy): boolean {
  if (node.kind === '&&' || node.kind === '||') return hasPattern(node.left) || hasPattern(node.right);
  return node.kind === 'not' ? hasPattern(node.operand) : node.kind === 'match';
}

function testLegacy(page: Page, request: Waitable, node: Legacy): boolean {
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'filled':
      return expand(page, node.text) !== '';
    case 'accessible':
      return lookUpUri(request, expand(page, node.text)).response.status < 400;
    case 'not':
      return !testLegacy(page, request, node.operand);
    case 'compare':
      return compare(node.operator, expand(page, node.left), expand(page, node.right));
    case 'match':
      return matches(page, expand(page, node.left), expand(page, node.right)) === (node.operator !== '!=');
    case '&&':
    case '||': {
      const left = testLegacy(page, request, node.left);
      if (left === (node.kind === '&&')) return testLegacy(page, request, node.right);
      // A pattern runs for its groups even when the answer is known.
      if (hasPattern(node.right)) testLegacy(page, request, node.right);
      return left;
    }
  }
}

export function testCondition(page: Page, request: Waitable, source: Bytes): boolean {
  if (!request.config.get(switchSettings).legacyExpressions) return testExpression(page, request, source);
  const tree = parseLegacy(source, (code, reason) =>
    page.fail(code, `The condition "${source}" can't be read: ${reason}`),
  );
  return testLegacy(page, request, tree);
}
