import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { HostMessage } from '../core/control/api.ts';
import type { DesktopBridge, MenuCommand } from '../core/control/desktop.ts';

// Listeners get the payload only: the IPC event would hand the page ipcRenderer itself.
const bridge: DesktopBridge = {
  post: (message) => ipcRenderer.send('control', message),
  onMessage: (listener) => void ipcRenderer.on('control', (_event, message: HostMessage) => listener(message)),
  onCommand: (listener) => void ipcRenderer.on('command', (_event, command: MenuCommand) => listener(command)),
  // Electron 32 replaced File.path with webUtils.
  pathOf: (file) => ('path' in file && typeof file.path === 'string' ? file.path : webUtils.getPathForFile(file)),
  choosePath: (kind, title) => ipcRenderer.invoke('choosePath', kind, title),
  chooseSavePath: (name) => ipcRenderer.invoke('chooseSavePath', name),
  saveText: (name, text) => ipcRenderer.invoke('saveText', name, text),
  copyText: (text) => ipcRenderer.invoke('copyText', text),
  reveal: (path) => ipcRenderer.invoke('reveal', path),
  launchesAtLogin: () => ipcRenderer.invoke('launchesAtLogin'),
  setLaunchAtLogin: (on) => ipcRenderer.invoke('setLaunchAtLogin', on),
};

contextBridge.exposeInMainWorld('roost', bridge);
