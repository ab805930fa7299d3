// Live reload never wipes what a person has typed.
import type { Page } from '@playwright/test';
import { expect, expectReload, note, test } from './app/live-site.ts';

test('a draft outlasts an attachment whose script writes an HTML file', async ({ serve }) => {
  const site = await serve({
    'index.php': `<?php if ($_POST) { mkdir('uploads'); file_put_contents('uploads/index.html', ''); exit; } ?>
      <textarea></textarea><button onclick="fetch('', { method: 'POST', body: new URLSearchParams('a=1') })">Attach</button>`,
  });
  const page = await site.open();
  await page.locator('textarea').fill('Dear reader');
  await page.getByText('Attach').click();
  await expect(note(page)).toBeVisible();
  await expect(page.locator('textarea')).toHaveValue('Dear reader');
});

const shadow = (mode: string) =>
  `<p id=field style="width: 99px"></p>
   <script>field.attachShadow({ mode: '${mode}' }).innerHTML = '<input style="width: 99px">'</script>`;

/** In each, a click on #field puts the cursor where text goes. */
const EDITORS = {
  'an input': '<input id=field>',
  'a prefilled textarea': '<textarea id=field>Dear</textarea>',
  'an editable element': '<div id=field contenteditable><p>Dear</p></div>',
  'an open shadow root': shadow('open'),
  'a closed shadow root': shadow('closed'),
  'a field whose value attribute is kept in step': `<input id=field oninput="this.setAttribute('value', this.value)">`,
  'a field that is drawn anew': `<input id=field onblur="setTimeout(() => this.replaceWith(this.cloneNode()))">`,
  'a frame': '<iframe id=field srcdoc="<body contenteditable style=height:99vh>"></iframe>',
  'a frame that is written, as by TinyMCE': `<iframe id=field></iframe><script>onload = () => {
    const doc = field.contentDocument;
    doc.open(); doc.write('<body contenteditable style=height:99vh>'); doc.close();
  }</script>`,
  'an editor that cancels the input, as Lexical does': `<div id=field contenteditable></div>
    <script>field.onbeforeinput = (event) => { event.preventDefault(); field.append(event.data); }</script>`,
  'an editor with a hidden field, as CodeMirror 5 has': `<pre id=field onclick="keys.focus()">&gt;</pre>
    <div style="height: 0; overflow: hidden"><textarea id=keys oninput="field.append(this.value); this.value = ''"></textarea></div>`,
};

async function typeAndLeave(page: Page) {
  await page.locator('#field').click();
  await page.keyboard.type('draft');
  await page.locator('h1').click();
}

test('typed text holds a reload back, in every kind of editor', async ({ serve }) => {
  const pages = Object.values(EDITORS).map((html, index) => [`${index}.html`, `<h1>Edit</h1>${html}`]);
  const site = await serve(Object.fromEntries(pages));
  for (const [index, name] of Object.keys(EDITORS).entries()) {
    await test.step(name, async () => {
      const page = await site.open(`/${index}.html`);
      await expectReload(site, page);
      await typeAndLeave(page);
      await site.saveAndAwaitNote(page);
      await page.close();
    });
  }
});

test('so does text that was typed before the script had loaded', async ({ serve }) => {
  const names = [
    'an input',
    'an editable element',
    'an open shadow root',
    'a field whose value attribute is kept in step',
    'a frame',
  ] as const;
  const site = await serve(Object.fromEntries(names.map((name) => [`${name}.html`, `<h1>Edit</h1>${EDITORS[name]}`])));
  for (const name of names) {
    await test.step(name, async () => {
      const page = await site.open('about:blank');
      let typed = () => {};
      const hasTyped = new Promise<void>((resolve) => (typed = resolve));
      await page.route('**/.roost/live-reload.js', (route) => hasTyped.then(() => route.continue()));
      await page.goto(site.urlOf(`/${name}.html`), { waitUntil: 'domcontentloaded' });
      await typeAndLeave(page);
      typed();
      await page.waitForLoadState();
      await site.saveAndAwaitNote(page);
      await page.close();
    });
  }
});

test('so do a chosen file, and text that the browser restores on the way back', async ({ serve }) => {
  const site = await serve({ 'index.html': '<input type=file><textarea></textarea>', 'next.html': 'Next' });
  const page = await site.open();
  await page.locator('input').setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('A') });
  site.save('app.js', '// One');
  await page.getByRole('button', { name: 'Reload' }).click();
  await expect(note(page)).toHaveCount(0);

  await page.locator('textarea').fill('draft');
  await page.goto(site.urlOf('/next.html'));
  await page.goBack();
  await expect(page.locator('textarea')).toHaveValue('draft');
  site.save('app.js', '// Two');
  await expect(note(page)).toBeVisible();
  await expect(page.locator('textarea')).toHaveValue('draft');
});

test('fields that are untouched, filled by a script, or emptied again hold nothing back', async ({ serve }) => {
  const site = await serve({
    'index.html': `<h1>Edit</h1><input value=Preset><input id=filled autofocus><div contenteditable>Preset</div>
      <input type=checkbox><form><textarea id=field></textarea><button type=reset>Reset</button></form>
      <p contenteditable></p>
      <script>filled.value = 'Script'; onload = () => filled.dispatchEvent(new Event('input', { bubbles: true }))</script>`,
  });
  const page = await site.open();
  await expectReload(site, page);

  await page.locator('#filled').click();
  await page.keyboard.press('Tab');
  await page.getByRole('checkbox').check();
  await expectReload(site, page);

  await typeAndLeave(page);
  await page.locator('#field').clear();
  await page.locator('p').fill('draft');
  await page.locator('p').clear();
  await expectReload(site, page);

  await typeAndLeave(page);
  await page.getByRole('button', { name: 'Reset' }).click();
  await expectReload(site, page);
  await expect(note(page)).toHaveCount(0);
});
