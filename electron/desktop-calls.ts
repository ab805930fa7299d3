// The main process's side of the desktop calls.
import { realpath, stat, writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { clipboard, dialog, ipcMain, shell, type BrowserWindow } from 'electron';
import * as v from 'valibot';
import type { DesktopCalls } from '../core/control/desktop.ts';
import { launchesAtLogin, setLaunchAtLogin } from './login-item.ts';
import { isFromPage } from './page.ts';

function answer<Name extends keyof DesktopCalls>(
  name: Name,
  schema: v.GenericSchema<Parameters<DesktopCalls[Name]>>,
  run: (
    ...args: Parameters<DesktopCalls[Name]>
  ) => Awaited<ReturnType<DesktopCalls[Name]>> | ReturnType<DesktopCalls[Name]>,
): void {
  ipcMain.handle(name, (event, ...args: unknown[]) => {
    if (!isFromPage(event)) throw new Error("Only Roost's own page may call the desktop.");
    return run(...v.parse(schema, args));
  });
}

/** To open a file, or a folder such as Thing.app, would run it. Those are only pointed at. */
async function reveal(path: string): Promise<void> {
  const real = await realpath(path);
  if (extname(real) === '' && (await stat(real)).isDirectory()) void shell.openPath(real);
  else shell.showItemInFolder(real);
}

export function answerDesktopCalls(window: BrowserWindow): void {
  answer('choosePath', v.tuple([v.picklist(['folder', 'file']), v.string()]), async (kind, title) => {
    const chosen = await dialog.showOpenDialog(window, {
      title,
      message: title,
      properties: kind === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'],
    });
    return chosen.filePaths[0];
  });
  const chooseSavePath = async (name: string): Promise<string | undefined> => {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: basename(name),
      properties: ['showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  };
  answer('chooseSavePath', v.tuple([v.string()]), chooseSavePath);
  answer('saveText', v.tuple([v.string(), v.string()]), async (name, text) => {
    const file = await chooseSavePath(name);
    if (file !== undefined) await writeFile(file, text);
    return file;
  });
  answer('copyText', v.tuple([v.string()]), (text) => clipboard.writeText(text));
  answer('reveal', v.tuple([v.string()]), reveal);
  answer('launchesAtLogin', v.tuple([]), () => launchesAtLogin(process.platform));
  answer('setLaunchAtLogin', v.tuple([v.boolean()]), (on) => setLaunchAtLogin(process.platform, on));
}
