import type { PortSetting } from '../control/api.ts';
import { harmless, print } from './output.ts';
import { withWorkspace } from './workspace.ts';

export const port = (number: number | undefined, setting: PortSetting): Promise<void> =>
  withWorkspace(async ({ api, subscribe }) => {
    if (number === undefined) {
      print(String((await api.getSettings())[setting]));
      return;
    }
    const notes: string[] = [];
    subscribe('addressesKept', (kept) => notes.push(...kept.map(({ message }) => message)));
    await api.changeSettings({ [setting]: number });
    print(`The ${setting === 'httpPort' ? 'HTTP' : 'HTTPS'} port is now ${number}.`);
    for (const note of notes) print(harmless(note));
  });
