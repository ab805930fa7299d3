// A change to a site's own settings that makes its rules content.

export type Remedy = { readonly kind: 'set-live-url'; readonly url: string } | { readonly kind: 'enable-https' };

const shellWord = (text: string): string =>
  /^[\w@%+=:,./-]+$/.test(text) ? text : `"${text.replace(/["$`\\]/g, '\\$&')}"`;

export const commandFor = (site: string, remedy: Remedy): string =>
  `roost set ${shellWord(site)} ${remedy.kind === 'set-live-url' ? `--live-url ${shellWord(remedy.url)}` : '--https'}`;
