import type { Command } from 'commander';

export function define(
  parent: Command,
  usage: string,
  description: string,
  ...examples: [string, ...string[]]
): Command {
  return parent
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExamples:\n  ${examples.join('\n  ')}`);
}

export const JSON_OPTION = ['--json', 'print JSON'] as const;
