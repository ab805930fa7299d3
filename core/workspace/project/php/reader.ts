// Collects what a PHP configuration file sets, from its syntax alone. None of it is run.
import path from 'node:path';
import { readProjectFile } from '../project-file.ts';
import type { Stated, Values } from '../values.ts';
import { evaluate, isTrue, keyOf, type Scope } from './expressions.ts';
import { allChildren, child, children, nameOf, parsePhp, type PhpNode } from './tree.ts';

const MOST_FILES = 20;
/** An included file is read if its name or its folder's suggests more settings, and not the application itself. */
const MORE_SETTINGS = /^(?!.*wp-settings).*(?:conf|setting|local|env|database|db|secret|credential|connect)/i;

/** What the arguments of the calls that open a database are. */
const CONNECTIONS = new Map([
  ['mysqli', ['host', 'user', 'password', 'database', 'port', 'socket']],
  ['mysqli_connect', ['host', 'user', 'password', 'database', 'port', 'socket']],
  ['mysql_connect', ['host', 'user', 'password']],
  ['pdo', ['dsn', 'user', 'password']],
]);

/** `isCertain` is false in code that may not run, such as a branch that depends on the request. */
interface Context extends Scope {
  readonly isCertain: boolean;
}

export class PhpReader {
  readonly values = new Map<string, readonly Stated[]>();
  readonly files = new Set<string>();
  private readonly constants = new Set<string>();
  private readonly environment: Values;

  constructor(environment: Values) {
    this.environment = environment;
  }

  read(file: string, isCertain = true): void {
    const text = this.files.has(file) || this.files.size >= MOST_FILES ? undefined : readProjectFile(file);
    if (text === undefined) return;
    this.files.add(file);
    this.visit(parsePhp(file, text), { file, values: this.values, environment: this.environment, isCertain });
  }

  private set(key: string | undefined, node: PhpNode | undefined, context: Context): void {
    if (key === undefined || !node) return;
    if (node.kind === 'array') {
      for (const [index, item] of children(node, 'items').entries()) {
        const part = evaluate(child(item, 'key'), context)?.value ?? String(index);
        this.set(`${key}.${part}`, child(item, 'value'), context);
      }
      return;
    }
    const stated = evaluate(node, context);
    if (stated) this.values.set(key, [...(context.isCertain ? [] : (this.values.get(key) ?? [])), stated]);
    else this.visit(node, context);
  }

  /** The first definition that runs is the one that counts. */
  private define(name: string | undefined, node: PhpNode | undefined, context: Context): void {
    if (name === undefined || this.constants.has(name)) return;
    this.set(name, node, { ...context, isCertain: false });
    if (context.isCertain) this.constants.add(name);
  }

  private call(node: PhpNode, context: Context): void {
    const name = nameOf(child(node, 'what')).toLowerCase();
    const given = children(node, 'arguments');
    if (name === 'define') this.define(evaluate(given[0], context)?.value, given[1], context);
    for (const [at, role] of (CONNECTIONS.get(name) ?? []).entries()) this.set(`mysqli.${role}`, given[at], context);
  }

  private include(node: PhpNode, context: Context): void {
    const target = evaluate(child(node, 'target'), context)?.value;
    if (target === undefined) return;
    const file = path.resolve(path.dirname(context.file), target);
    if (MORE_SETTINGS.test(file.split(path.sep).slice(-2).join('/'))) this.read(file, context.isCertain);
  }

  private branch(node: PhpNode, context: Context): void {
    const test = evaluate(child(node, 'test'), context);
    if (test) this.visit(child(node, isTrue(test) ? 'body' : 'alternate'), context);
    else for (const inner of allChildren(node)) this.visit(inner, { ...context, isCertain: false });
  }

  private visit(node: PhpNode | undefined, context: Context): void {
    if (!node) return;
    const { kind } = node;
    if (kind === 'assign' && node.operator === '=')
      this.set(keyOf(child(node, 'left'), context), child(node, 'right'), context);
    else if (kind === 'property') this.set(`$${nameOf(node)}`, child(node, 'value'), context);
    else if (kind === 'constant') this.define(nameOf(node), child(node, 'value'), context);
    else if (kind === 'return') this.set('', child(node, 'expr'), context);
    else if (kind === 'call' || kind === 'new') this.call(node, context);
    else if (kind === 'include') this.include(node, context);
    else if (kind === 'if') this.branch(node, context);
    else {
      const isCertain = context.isCertain && !/^(?:switch|function|method|closure|catch)$/.test(kind);
      for (const inner of allChildren(node)) this.visit(inner, { ...context, isCertain });
    }
  }
}
