import { afterEach, beforeEach, expect, test } from 'vitest';
import { request } from '../support/client.ts';
import { startHttpd, type Httpd } from '../support/roost.ts';

const BAIT = `${'a'.repeat(60)}!`;
const RULE = 'RewriteRule ^(a+)+$ - [F]\n';
const SUBSTITUTE = 'SetOutputFilter SUBSTITUTE\nSubstitute';

/** The .htaccess file, the page, and the status. */
const FOLDERS = {
  rule: [`RewriteEngine On\n${RULE}`, 'page', 200],
  section: ['#\n<FilesMatch "^(a+)+$">\nRequire all denied\n</FilesMatch>', 'page', 200],
  expression: ['#\n<If "%{REQUEST_URI} =~ /(a+)+$/">\nRequire all denied\n</If>', 'page', 200],
  'long-line': [`${SUBSTITUTE} "s/ +$//"`, `${' '.repeat(500_000)}.`, 200],
  'many-lines': [`${SUBSTITUTE} s/^(a+)+$/b/`, `${BAIT}\n`.repeat(1000), 500],
  'many-rules': [`RewriteEngine On\n${RULE.repeat(1000)}`, 'page', 500],
} as const;

/** The budget for slow searches refills with time, which a slow machine would give it between two requests. */
const STOPPED_CLOCK = '--import=data:text/javascript,performance.now=()=>0';

let httpd: Httpd;
beforeEach(async () => {
  const files = Object.entries(FOLDERS).flatMap(([name, [rules, page]]) => [
    [`www/${name}/.htaccess`, rules],
    [`www/${name}/${BAIT}`, page],
  ]);
  httpd = await startHttpd({
    modules: ['rewrite', 'substitute'],
    config: '<Directory "@ROOT@/www">\nAllowOverride All\n</Directory>',
    files: Object.fromEntries(files),
    env: { NODE_OPTIONS: STOPPED_CLOCK },
  });
});
afterEach(() => httpd.stop());

test.each(Object.entries(FOLDERS))('a runaway in %s ends, and the log names its line', async (name, [, , status]) => {
  expect((await request(httpd.port, `/${name}/${BAIT}`)).status).toBe(status);
  await expect.poll(() => httpd.errorLog()).toMatch(new RegExp(`took too long.*line 2 of .*/${name}/.htaccess`));
});

// Each with a limit of its own, they would outlast the client's patience.
test('300 runaways at once are all answered, and a quick search still matches', async () => {
  const answers = Array.from({ length: 300 }, () => request(httpd.port, `/rule/${BAIT}`));
  expect((await request(httpd.port, `/rule/${'a'.repeat(60)}`)).status).toBe(403);
  expect(new Set((await Promise.all(answers)).map(({ status }) => status))).toEqual(new Set([200, 500]));
});

test('a deny rule whose search is cut short by other runaways does not let the request in', async () => {
  // This one matches, but only after backtracking.
  httpd.root.write({ 'www/slow/.htaccess': '<FilesMatch "^(?:(a+)+$|a+!)">\nRequire all denied\n</FilesMatch>' });
  const target = `/slow/${'a'.repeat(19)}!`;
  expect((await request(httpd.port, target)).status).toBe(403);
  const burst = Array.from({ length: 20 }, (_, index) => request(httpd.port, index % 2 ? target : `/rule/${BAIT}`));
  const statuses = (await Promise.all(burst)).filter((_, index) => index % 2).map(({ status }) => status);
  expect(statuses).toContain(500);
  expect(statuses).not.toContain(404);
});

test('rules whose subrequests multiply cost their own request, and the log says why', async () => {
  const tests = ['a', 'b', 'c', 'd', 'e', 'f'].map((more) => `RewriteCond %{REQUEST_URI}${more} -U\nRewriteRule ^ -\n`);
  httpd.root.write({ 'www/tests/.htaccess': `RewriteEngine On\n${tests.join('')}` });
  expect((await request(httpd.port, '/tests/x')).status).toBe(500);
  await expect.poll(() => httpd.errorLog()).toContain('more than 10000 further ones');
  expect((await request(httpd.port, '/rule/aaa')).status).toBe(403);
});
