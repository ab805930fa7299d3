// Live reload neither repeats a POST nor interrupts a page that is submitting or loading.
import { expect, expectReload, note, test } from './app/live-site.ts';

const INSTALLER = `<?php
  if (!$_POST) exit('<form method=post><button name=go value=1>Install</button></form>');
  file_put_contents('posts.log', 'POST', FILE_APPEND);
  if (is_file('config.php')) exit('Already installed');
  file_put_contents('config.php', '<?php');
  usleep(1000 * $_GET['ms']);
  echo 'Success';`;

/** Until the test saves tmp/go, which is in a folder that isn't watched. */
const WAIT = `while (!file_exists('tmp/go')) usleep(10000);`;

for (const ms of [0, 150, 4000]) {
  test(`an installer that takes ${ms} ms is posted once, and its page stays`, async ({ serve }) => {
    const site = await serve({ 'index.php': INSTALLER });
    const page = await site.open(`/?ms=${ms}`);
    await page.getByText('Install').click();
    await expect(page.getByText('Success')).toBeVisible();
    await expect(note(page)).toBeVisible();
    await expect(page.getByText('Success')).toBeVisible();
    expect(site.read('posts.log')).toBe('POST');
  });
}

for (const action of ['/answer.php', '/answer.php?a=1#end', '/answer.php#', '/missing#end']) {
  test(`the answer to a POST to ${action} gets the note, whose Reload is a GET`, async ({ serve }) => {
    const site = await serve({
      '.htaccess': 'ErrorDocument 404 /answer.php',
      'index.html': `<form method=post action="${action}"><button>Send</button></form>`,
      'answer.php': '<h1>Answer</h1>',
    });
    const page = await site.open();
    const methods: string[] = [];
    page.on('request', (request) => request.isNavigationRequest() && methods.push(request.method()));
    await page.getByText('Send').click();
    await expect(page.locator('h1')).toHaveText('Answer');
    const url = page.url();
    site.save('answer.php', '<h1>New</h1>');
    await page.getByRole('button', { name: 'Reload' }).click();
    await expect(page.locator('h1')).toHaveText('New');
    expect([page.url(), methods]).toEqual([url, ['POST', 'GET']]);
  });
}

const DEPARTURES = {
  'a form': '<form method=post action=URL><button id=go>Go</button></form>',
  'form.submit()': '<form method=post action=URL></form><button id=go onclick="document.forms[0].submit()">Go</button>',
  'a link': '<a id=go href=URL>Go</a>',
};

/** As in Safari on iOS. */
const NO_BEFOREUNLOAD = `<script>addEventListener('beforeunload', (event) => event.stopImmediatePropagation())</script>`;

for (const [name, html] of [
  ['a script that sets the location', `<button id=go onclick="location = 'URL'">Go</button>`],
  ...Object.entries(DEPARTURES),
  ...Object.entries(DEPARTURES).map(([name, html]) => [`${name}, without beforeunload,`, NO_BEFOREUNLOAD + html]),
]) {
  test(`${name} gets its answer although a file is saved meanwhile`, async ({ serve, slow }) => {
    const site = await serve({ 'index.html': html.replace('URL', slow.url) });
    const page = await site.open();
    await page.locator('#go').click({ noWaitAfter: true });
    await expect.poll(() => slow.requests).toHaveLength(1);
    await site.saveAndAwaitNote(page);
    slow.answer();
    await expect(page.getByText('Answered')).toBeVisible();
    expect(slow.requests).toHaveLength(1);
  });
}

for (const [name, html] of Object.entries({
  'fetch()': `<button onclick="fetch(new Request('URL', { method: 'POST' })).then(done)">Go</button>`,
  XMLHttpRequest: `<button onclick="const x = new XMLHttpRequest(); x.open('post', 'URL'); x.onload = done; x.send()">Go</button>`,
  "a frame's fetch()": `<iframe></iframe><button onclick="frames[0].fetch('URL', { method: 'POST' }).then(done)">Go</button>`,
  'a form into a frame': `<iframe name=sink></iframe>
    <form method=post action=URL target=sink onsubmit="document.querySelector('iframe').onload = done"><button>Go</button></form>`,
})) {
  test(`a POST by ${name} holds a reload back until it is answered`, async ({ serve, slow }) => {
    const done = `<script>const done = () => (document.title = 'Done')</script>`;
    const site = await serve({ 'index.html': done + html.replace('URL', slow.url) });
    const page = await site.open();
    await page.getByText('Go').click({ noWaitAfter: true });
    await expect.poll(() => slow.requests).toEqual(['POST']);
    await site.saveAndAwaitNote(page);
    slow.answer();
    await expect(page).toHaveTitle('Done');
    await expectReload(site, page);
    expect(slow.requests).toEqual(['POST']);
  });
}

test('a POST that starts while the cache is being refreshed is not cut off', async ({ serve, slow }) => {
  const site = await serve({
    'index.html': `<script src=app.js></script>
      <button onclick="fetch('${slow.url}', { method: 'POST' }).then(() => (document.title = 'Done'))">Go</button>`,
    'app.js': '',
  });
  const page = await site.open();
  await page.route('**/app.js', async (route) => {
    await page.getByText('Go').click();
    await route.continue();
  });
  site.save('app.js', '// New');
  await expect(note(page)).toBeVisible();
  slow.answer();
  await expect(page).toHaveTitle('Done');
});

test('a prevented submit, a link within the page, a 204 and a download leave live reload on', async ({ serve }) => {
  const site = await serve({
    '.htaccess': 'Redirect 204 /nothing\nRedirect /latest /shop.zip',
    'shop.zip': 'PK',
    'index.html': `<form onsubmit="return false"><button>Prevented</button></form><a href=#end>Within</a>
      <form method=post action=nothing><button>Empty</button></form><a href=latest>Download</a>`,
  });
  const page = await site.open();
  for (const text of ['Prevented', 'Within']) {
    await page.getByText(text).click();
    await expectReload(site, page);
  }
  await Promise.all([page.waitForResponse('**/nothing'), page.getByText('Empty').click()]);
  await expectReload(site, page);
  await Promise.all([page.waitForEvent('download'), page.getByText('Download').click()]);
  await expectReload(site, page);
  await expect(note(page)).toHaveCount(0);
});

test('a page that streams is let finish, and then tells of the save that it has missed', async ({ serve }) => {
  const script = `<?php while (ob_get_level()) ob_end_flush(); echo '<h1>Start</h1>'; flush(); ${WAIT} echo '<h2>End</h2>';`;
  const site = await serve({ 'index.php': script });
  const page = await site.open('/', 'commit');
  await expect(page.locator('h1')).toHaveText('Start');
  site.save('index.php', '<h1>New</h1>');
  // Longer than the lag of the clock that stamps files, so that the save is plainly older than the page's end.
  await page.waitForTimeout(100);
  site.save('tmp/go', '');
  await expect(note(page)).toBeVisible();
  await expect(page.locator('h2')).toHaveText('End');
});

test('a page that waits for an image reloads once it has loaded', async ({ serve, slow }) => {
  const site = await serve({ 'index.html': `<h1>Old</h1><img src=${slow.url}>` });
  const page = await site.open('/', 'commit');
  await expect(page.locator('h1')).toHaveText('Old');
  site.save('index.html', '<h1>New</h1>');
  await expect(note(page)).toBeVisible();
  await expect(page.locator('h1')).toHaveText('Old');
  slow.answer();
  await expect(page.locator('h1')).toHaveText('New');
});
