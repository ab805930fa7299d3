import path from 'node:path';
import { describeWith } from '../support/suites.ts';
import { compareOnEachPhp } from './harness/live-php.ts';

describeWith(
  ['apache2', 'php-fpm', 'php-cgi', 'openssl'],
  'With RoostHostPhp fpm, Roost answers as Apache with PHP-FPM',
  () => compareOnEachPhp(path.join(import.meta.dirname, 'php-fpm')),
);
