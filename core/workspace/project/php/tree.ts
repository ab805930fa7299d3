// php-parser's syntax tree. Its own types don't tell one kind of node from another, so fields are checked as they are read.
import { Engine } from 'php-parser';
import { orNothing } from '../../files/or-nothing.ts';

export interface PhpNode {
  readonly kind: string;
  readonly loc?: { readonly start: { readonly line: number } } | null;
  readonly [field: string]: unknown;
}

const isNode = (value: unknown): value is PhpNode => typeof value === 'object' && value !== null && 'kind' in value;

/** A file with a mistake in it gives as much as could be read. */
export function parsePhp(file: string, text: string): PhpNode | undefined {
  const options = { parser: { suppressErrors: true }, lexer: { short_tags: true }, ast: { withPositions: true } };
  const tree: unknown = orNothing(() => new Engine(options).parseCode(text, file));
  return isNode(tree) ? tree : undefined;
}

export const children = (node: PhpNode | undefined, field: string): PhpNode[] => [node?.[field]].flat().filter(isNode);

export const child = (node: PhpNode | undefined, field: string): PhpNode | undefined => children(node, field)[0];

export const allChildren = (node: PhpNode): PhpNode[] => Object.values(node).flat().filter(isNode);

/** Of a function, method, class, variable or constant, without its namespace or class. */
export function nameOf(node: PhpNode | undefined): string {
  if (!node) return '';
  return typeof node.name === 'string'
    ? node.name.replace(/.*\\/, '')
    : nameOf(child(node, 'name') ?? child(node, 'offset'));
}
