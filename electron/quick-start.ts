// Work that would hold up the window. All of it must be called off before the app is ready.
import { existsSync } from 'node:fs';
import { app } from 'electron';
import { hasGraphicsProcessor } from '../core/platform/desktop.ts';

export function skipNeedlessProcesses(): void {
  // The page uses no network. Chromium has had both names for this.
  const features = [
    app.commandLine.getSwitchValue('enable-features'),
    'NetworkServiceInProcess',
    'NetworkServiceInProcess2',
  ];
  app.commandLine.appendSwitch('enable-features', features.filter(Boolean).join());
  if (!hasGraphicsProcessor(process.platform, existsSync)) app.disableHardwareAcceleration();
}
