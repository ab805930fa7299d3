// What the desktop app adds to the control API: the things that only a native shell can do.
import type { ClientMessage, HostMessage } from './api.ts';

/** Sent to the window by the application menu and the tray. */
export type MenuCommand = 'add-site' | 'import' | 'palette' | 'modules' | 'log' | 'settings';

export interface DesktopCalls {
  /** Undefined when the user cancels. */
  choosePath(kind: 'folder' | 'file', title: string): Promise<string | undefined>;
  /** The dialog itself asks before it gives a file that exists. Undefined when the user cancels. */
  chooseSavePath(suggestedName: string): Promise<string | undefined>;
  /** Asks where to save the text, and returns that place; undefined when the user cancels. */
  saveText(suggestedName: string, text: string): Promise<string | undefined>;
  copyText(text: string): Promise<void>;
  /** Shows a file or folder in the file manager. It never runs anything. */
  reveal(path: string): Promise<void>;
  launchesAtLogin(): Promise<boolean>;
  setLaunchAtLogin(on: boolean): Promise<void>;
}

/** `window.roost`, which a browser lacks. */
export interface DesktopBridge extends DesktopCalls {
  post(message: ClientMessage): void;
  onMessage(listener: (message: HostMessage) => void): void;
  onCommand(listener: (command: MenuCommand) => void): void;
  /** The path of a dropped `File`. */
  pathOf(file: File): string;
}
