import { mount } from 'svelte';
import { createClient } from '../core/control/client.ts';
import { openSocket } from './connection/link.ts';
import Disconnected from './shell/Disconnected.svelte';
import Window from './shell/Window.svelte';
import { App } from './state/app.svelte.ts';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';

async function open(): Promise<void> {
  const link = window.roost ?? (await openSocket());
  const control = createClient((message) => link.post(message));
  link.onMessage((message) => control.receive(message));
  const app = new App(control, window.roost);
  app.attempt(() => app.workspace.follow(control));
  control.subscribe('addressesKept', (kept) => {
    app.toasts.show({ text: kept.map(({ message }) => message).join(' '), stays: true });
  });
  control.subscribe('show', ({ site, url }) => app.explain(site, url));
  if ('onClose' in link) link.onClose?.(() => (app.connected = false));
  mount(Window, { target: document.body, props: { app } });
}

// Pasting the next run's address into this tab changes only the fragment, which loads nothing by itself.
addEventListener('hashchange', () => location.reload());

open().catch((error: unknown) => {
  console.error(error);
  mount(Disconnected, { target: document.body });
});
