// Writes docs/directives.md from the directive table. With --check, fails if the file is stale instead.
import fs from 'node:fs';
import { OVERRIDE_CLASSES, overrideClasses, type Directive } from '../core/config/directive.ts';
import { directivesOf, type DirectiveEntry } from '../core/config/module-set.ts';
import { MODULES } from '../core/modules/list.ts';
import type { Module } from '../core/request/module.ts';

const FILE = new URL('../docs/directives.md', import.meta.url);

const INTRODUCTION = `# Directives

Every directive that Roost knows, by module. \`npm run docs\` writes this page from the table that the server reads.
Apache's own manual describes each in full, and [Differences from Apache](differences.md) lists where Roost departs
from it.

"Where" is the main configuration (server), a \`<VirtualHost>\` (vhost), a section such as \`<Directory>\` or
\`<Location>\` (directory), or a \`.htaccess\` file under the \`AllowOverride\` class in brackets.

A directive marked **No effect** is checked as Apache checks it, and then the ErrorLog says that it does nothing: with a
warning where a client could notice, and otherwise with a notice.`;

const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``;
const prose = (text: string): string => text.replace(/[\\|*_<[$]/g, '\\$&');

function where(directive: Directive): string {
  const classes = overrideClasses(directive);
  const override = classes.length === OVERRIDE_CLASSES.length ? 'any' : classes.join(' or ');
  return [...directive.contexts, ...(override ? [`.htaccess (${override})`] : [])].join(', ');
}

function row({ name, directive }: DirectiveEntry): string {
  const { syntax, help, noEffect, refused } = directive;
  const usage = `${name} ${syntax}`.trim() + (name.startsWith('<') ? '>' : '');
  const notes = [
    prose(help),
    directive.default && `Default: ${code(directive.default)}.`,
    noEffect && `**No effect:** ${prose(noEffect.reason)}`,
    refused && `**Refused:** ${prose(refused)}`,
  ];
  return `| ${code(usage)} | ${where(directive)} | ${notes.filter(Boolean).join(' ')} |`;
}

function section(module: Module): string {
  const key = ({ name }: DirectiveEntry): string => name.replace('<', '').toLowerCase();
  const entries = directivesOf(module).sort((a, b) => (key(a) < key(b) ? -1 : 1));
  const facts = [
    prose(module.summary),
    module.builtIn && 'Always on.',
    module.requires && `Needs ${module.requires.join(', ')}.`,
  ];
  const table =
    entries.length > 0 ? ['', '| Directive | Where | What it does |', '| --- | --- | --- |', ...entries.map(row)] : [];
  return [`## ${module.name}`, '', facts.filter(Boolean).join(' '), ...table].join('\n');
}

const modules = [...MODULES].sort((a, b) => (a.name === 'core' || (b.name !== 'core' && a.name < b.name) ? -1 : 1));
const text = `${[INTRODUCTION, ...modules.map(section)].join('\n\n')}\n`;

if (!process.argv.includes('--check')) fs.writeFileSync(FILE, text);
else if (fs.readFileSync(FILE, 'utf8') !== text) {
  console.error('docs/directives.md is stale. Run "npm run docs".');
  process.exitCode = 1;
}
