// The value of an expression, where it can be known without running anything. True is "1", and false and null are "".
import path from 'node:path';
import { isFile } from '../project-file.ts';
import type { Stated, Values } from '../values.ts';
import { child, children, nameOf, type PhpNode } from './tree.ts';

export interface Scope {
  readonly file: string;
  /** The constants and variables so far. */
  readonly values: Values;
  readonly environment: Values;
}

export const isTrue = ({ value }: Stated): boolean => value !== '' && value !== '0';

const at = (node: PhpNode, { file }: Scope, value: string | boolean | undefined): Stated | undefined =>
  value === undefined
    ? undefined
    : { value: typeof value === 'string' ? value : value ? '1' : '', file, line: node.loc?.start.line ?? 1 };

/** `$db['default']->host` is `$db.default.host`. */
export function keyOf(node: PhpNode | undefined, scope: Scope): string | undefined {
  if (node?.kind === 'variable') return `$${nameOf(node)}`;
  if (node?.kind === 'name') return nameOf(node);
  if (node?.kind === 'staticlookup') return nameOf(node);
  if (node?.kind !== 'offsetlookup' && node?.kind !== 'propertylookup') return undefined;
  const owner = keyOf(child(node, 'what'), scope);
  const part = node.kind === 'propertylookup' ? nameOf(node) : evaluate(child(node, 'offset'), scope)?.value;
  if (owner === undefined || part === undefined) return undefined;
  return owner === '$this' ? `$${part}` : `${owner}.${part}`;
}

function joined(parts: readonly (PhpNode | undefined)[], scope: Scope): string | undefined {
  const values = parts.map((part) => evaluate(part, scope)?.value);
  return values.includes(undefined) ? undefined : values.join('');
}

function called(node: PhpNode, scope: Scope): Stated | undefined {
  const [first, second] = children(node, 'arguments').map((argument) => evaluate(argument, scope));
  const name = nameOf(child(node, 'what')).toLowerCase();
  if (!first) return undefined;
  if (/^(?:env|getenv\w*)$/.test(name)) return scope.environment.get(first.value)?.[0] ?? second ?? at(node, scope, '');
  if (name === 'defined') return at(node, scope, scope.values.has(first.value));
  if (name === 'dirname')
    return at(node, scope, path.resolve(first.value, '../'.repeat(Math.min(Number(second?.value ?? 1) || 1, 20))));
  if (/^(?:file_exists|is_file|is_readable)$/.test(name))
    return at(node, scope, isFile(path.resolve(path.dirname(scope.file), first.value)));
  return /^(?:realpath|trim|rtrim)$/.test(name) ? first : undefined;
}

function combined(node: PhpNode, scope: Scope): Stated | undefined {
  const sides = [child(node, 'left'), child(node, 'right')];
  if (node.type === '.') return at(node, scope, joined(sides, scope));
  const [left, right] = sides.map((side) => evaluate(side, scope));
  if (node.type === '??') return left?.value ? left : right;
  if (!left || !right) return undefined;
  if (node.type === '==' || node.type === '===') return at(node, scope, left.value === right.value);
  if (node.type === '!=' || node.type === '!==') return at(node, scope, left.value !== right.value);
  if (node.type === '&&') return at(node, scope, isTrue(left) && isTrue(right));
  return node.type === '||' ? at(node, scope, isTrue(left) || isTrue(right)) : undefined;
}

function lookedUp(node: PhpNode, scope: Scope): Stated | undefined {
  const key = keyOf(node, scope) ?? '';
  if (key === 'DIRECTORY_SEPARATOR') return at(node, scope, '/');
  const variable = /^\$_(?:ENV|SERVER)\.(.*)/.exec(key)?.[1];
  return (variable === undefined ? scope.values.get(key) : scope.environment.get(variable))?.at(-1);
}

export function evaluate(node: PhpNode | undefined, scope: Scope): Stated | undefined {
  switch (node?.kind) {
    case 'string':
    case 'number':
    case 'boolean':
      return at(node, scope, typeof node.value === 'boolean' ? node.value : String(node.value));
    case 'nullkeyword':
      return at(node, scope, '');
    case 'magic':
      return at(node, scope, { __DIR__: path.dirname(scope.file), __FILE__: scope.file }[String(node.value)]);
    case 'encapsed': {
      const parts = children(node, 'value').map((part) => child(part, 'expression'));
      return at(node, scope, joined(parts, scope));
    }
    case 'bin':
      return combined(node, scope);
    case 'unary': {
      const operand = evaluate(child(node, 'what'), scope);
      return operand && node.type === '!' ? at(node, scope, !isTrue(operand)) : undefined;
    }
    case 'retif': {
      const test = evaluate(child(node, 'test'), scope);
      return evaluate(
        test && isTrue(test) ? (child(node, 'trueExpr') ?? child(node, 'test')) : child(node, 'falseExpr'),
        scope,
      );
    }
    case 'cast':
    case 'silent':
      return evaluate(child(node, 'expr'), scope);
    case 'call':
      return called(node, scope);
    default:
      return node && lookedUp(node, scope);
  }
}
