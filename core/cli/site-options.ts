// The flags that `roost add` and `roost set` share. Each is named as the site form's field.
import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import type { HostSettings, SiteSettings } from '../control/api.ts';

export type SiteOptions = Partial<HostSettings & Pick<SiteSettings, 'php' | 'https'>>;

function onOrOff(text: string): boolean {
  if (/^(?:on|off|)$/i.test(text)) return text.toLowerCase() === 'on';
  throw new InvalidArgumentError('Give on or off.');
}

function hostPhp(text: string): HostSettings['hostPhp'] {
  const kind = text.toLowerCase();
  if (kind === 'module' || kind === 'fpm' || kind === '') return kind;
  throw new InvalidArgumentError('Give module or fpm.');
}

/** A path counts from here, and a bare name is looked for among the machine's programs. */
export const phpChoice = (text: string): string => (path.basename(text) === text ? text : path.resolve(text));

export const withSiteOptions = (command: Command): Command =>
  command
    .option('--live-url <url>', "the site's address on its host, which Roost stands in for")
    .option('--live-folder <path>', "the document root's path on the host")
    .option(
      '--live-files <on|off>',
      'send the browser to the live address for missing images, fonts and media',
      onOrOff,
    )
    .option('--host-php <module|fpm>', 'how the host runs PHP', hostPhp)
    .option('--php <choice>', 'a php-fpm or php-cgi program, "embedded" or "auto"', phpChoice);
