// What differs between the desktops that the app's window and tray live on.
import { run } from './run.ts';

export interface TrayManners {
  /** The kind of panel that the icon is drawn for. */
  readonly shade: 'any' | 'dark' | 'light';
  /** macOS tints a template image to suit the menu bar. */
  readonly isTemplate: boolean;
  /** On macOS, a click opens the menu. */
  readonly clickShowsWindow: boolean;
}

/** A Linux panel's colour can't be known. */
export const trayManners = (platform: NodeJS.Platform, panelIsDark: boolean): TrayManners => ({
  shade: platform === 'linux' ? 'any' : panelIsDark ? 'dark' : 'light',
  isTemplate: platform === 'darwin',
  clickShowsWindow: platform !== 'darwin',
});

/** Linux in a virtual machine or over a remote session often has none. */
export const hasGraphicsProcessor = (platform: NodeJS.Platform, exists: (file: string) => boolean): boolean =>
  platform !== 'linux' || ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'].some(exists);

/** Linux desktops may have no tray, and Electron doesn't say. A modern one announces itself on the session bus. */
export async function desktopHasTray(platform: NodeJS.Platform): Promise<boolean> {
  if (platform !== 'linux') return true;
  if (!process.env.DBUS_SESSION_BUS_ADDRESS) return false;
  const args = [
    '--session',
    '--print-reply',
    '--dest=org.freedesktop.DBus',
    '/org/freedesktop/DBus',
    'org.freedesktop.DBus.NameHasOwner',
    'string:org.kde.StatusNotifierWatcher',
  ];
  return (await run({ program: 'dbus-send', args }, { timeoutMs: 2000 })).stdout.includes('true');
}

/** The Desktop Entry Specification escapes twice: once inside the quotes, and once more as a string value. */
const quoteArgument = (argument: string): string =>
  `"${argument.replace(/["`$\\]/g, '\\$&')}"`.replace(/\\/g, '\\\\').replace(/\n/g, '\\n').replace(/%/g, '%%');

export const autostartEntry = (command: string[]): string =>
  `[Desktop Entry]\nType=Application\nName=Roost\nExec=${command.map(quoteArgument).join(' ')}\nTerminal=false\n`;
