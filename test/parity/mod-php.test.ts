import path from 'node:path';
import { describeWith } from '../support/suites.ts';
import { compareOnEachPhp } from './harness/live-php.ts';

describeWith(['apache2', 'mod_php', 'php-fpm', 'php-cgi', 'openssl'], 'Roost answers as Apache with mod_php', () =>
  compareOnEachPhp(path.join(import.meta.dirname, 'mod-php')),
);
