// A redirect that would go wrong, from the browser's page to the fix in the window.
import { expect, needsDesktop, test } from './app/fixtures.ts';
import { RoostWindow } from './app/window.ts';

needsDesktop('chromium');

const RULES = `RewriteEngine On
RewriteRule ^old$ /docs [R=302,L]
RewriteCond %{HTTPS} off
RewriteRule ^docs/$ https://%{HTTP_HOST}%{REQUEST_URI} [R=301,L]
`;

test('a browser gets a page whose button leads to the chain and its fix', async ({ launch, workspace, page: tab }) => {
  await workspace.site('shop', { 'index.html': 'Home', 'docs/index.html': '<h1>The docs</h1>' });
  workspace.project('shop', { '.htaccess': RULES });
  const app = await launch();
  const base = workspace.urlOf('shop');

  await tab.setViewportSize({ width: 900, height: 600 });
  await tab.goto(`${base}/old`);
  await expect(tab.getByRole('heading')).toHaveText('Roost held back a redirect');
  await expect(tab.getByRole('complementary')).toContainText(/line 4 of .*\.htaccess/);
  await new RoostWindow(tab).inspect('redirect-page');
  await tab.getByRole('link', { name: 'Fix it in Roost' }).click();
  await expect(tab.getByRole('heading')).toHaveText('The fix is in Roost');

  const why = app.page.getByRole('region', { name: 'Explanation' });
  const hops = why.getByRole('list', { name: 'Redirects' }).getByRole('listitem');
  await expect(hops).toContainText([`${base}/docs`, `${base}/docs/`, `${base.replace('http', 'https')}/docs/`]);
  await expect(why).toContainText('the handshake fails');
  await app.inspect('redirect-chain');

  await app.page.getByRole('option', { name: /409/ }).click();
  await expect(why).toContainText(`instead of this redirect: 302 ${base}/docs`);
  await expect(hops).toHaveCount(3);
  await app.inspect('redirect-past');
  await why.getByRole('button', { name: 'Set the live address' }).click();
  await expect(hops.last()).toContainText('200');
  await expect(why).not.toContainText('the handshake fails');
  await app.inspect('redirect-fixed');

  await tab.getByRole('link', { name: 'open the page again' }).click();
  await expect(tab.getByRole('heading')).toHaveText('The docs');
  await expect(tab).toHaveURL(`${base}/docs/`);
});
