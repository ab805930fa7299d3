import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, dialog, Menu, session, type BrowserWindow } from 'electron';
import { openControl, type Control } from '../core/control/control.ts';
import { defaultHome } from '../core/control/host-record.ts';
import type { MenuCommand } from '../core/control/desktop.ts';
import { desktopHasTray } from '../core/platform/desktop.ts';
import { toError } from '../core/text/errors.ts';
import { carryControl } from './control-channel.ts';
import { answerDesktopCalls } from './desktop-calls.ts';
import { startedAtLogin } from './login-item.ts';
import { addTextMenu, applicationMenu } from './menu.ts';
import { confinePages, registerPageScheme, servePage } from './page.ts';
import { skipNeedlessProcesses } from './quick-start.ts';
import { createTray } from './tray.ts';
import { bringUp, createWindow } from './window.ts';

/** The tray lists and checks every site, so it waits until the window has been drawn. */
const TRAY_DELAY_MS = 400;

const packageRoot = join(import.meta.dirname, '../..');
const icons = join(packageRoot, 'assets/icons');

function giveUp(error: unknown): never {
  const { message } = toError(error);
  console.error(message);
  dialog.showErrorBox('Roost could not open', message);
  process.exit(1);
}

/** Quitting waits for the core, so that the ports are free and no child process is left. Tells whether it has begun. */
function closeOnQuit(window: BrowserWindow, opening: Promise<Control>): () => boolean {
  let closing: Promise<void> | undefined;
  app.on('before-quit', (event) => {
    event.preventDefault();
    window.hide();
    // Unsaved text in the editor lives in the page's storage.
    session.defaultSession.flushStorageData();
    closing ??= opening.then((control) => control.close()).finally(() => app.exit());
  });
  return () => closing !== undefined;
}

async function run(home: string): Promise<void> {
  const opening = openControl({ home, packageRoot }).catch(giveUp);
  const starting = opening.then(({ api }) => api.start());
  let hasTray = false;
  await app.whenReady();

  confinePages();
  servePage(join(packageRoot, 'dist/renderer'));
  const window = createWindow({
    preload: join(import.meta.dirname, 'preload.cjs'),
    icon: join(icons, 'app/256x256.png'),
    canHide: () => hasTray,
  });
  const showWindow = (): void => bringUp(window);
  const send = (command: MenuCommand): void => {
    showWindow();
    window.webContents.send('command', command);
  };
  Menu.setApplicationMenu(Menu.buildFromTemplate(applicationMenu(process.platform, send)));
  addTextMenu(window);
  answerDesktopCalls(window);
  carryControl(window, opening);
  const isQuitting = closeOnQuit(window, opening);
  app.on('second-instance', showWindow).on('activate', showWindow);

  const painted = once(window, 'ready-to-show');
  const loaded = once(window.webContents, 'did-stop-loading');
  const staysInTray = startedAtLogin(process.platform) && (await desktopHasTray(process.platform));
  if (!staysInTray) void painted.then(showWindow);

  const [{ api, subscribe }, { status }] = await Promise.all([opening, starting, loaded]);
  subscribe('show', showWindow);
  await sleep(TRAY_DELAY_MS);
  hasTray = await desktopHasTray(process.platform);
  if (isQuitting()) return;
  if (status === 'failed' && staysInTray) showWindow();
  createTray({
    api,
    subscribe,
    iconFolder: join(icons, 'tray'),
    showWindow,
    addSite: () => send('add-site'),
    onSeen: () => (hasTray = true),
  });
}

const home = defaultHome();
// The single-instance lock lives in the profile, so there is one Roost for each workspace.
const profile = join(home, 'desktop');
try {
  mkdirSync(profile, { recursive: true });
} catch (error) {
  giveUp(error);
}
app.setPath('userData', profile);
registerPageScheme();
skipNeedlessProcesses();
if (app.requestSingleInstanceLock()) run(home).catch(giveUp);
else app.quit();
