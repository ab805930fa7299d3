// What a site's file says about the host that the site lives on.
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface LiveHostSettings {
  /** How the host runs PHP. Unstated, it acts as `module`. */
  php: { readonly kind: 'module' | 'fpm'; readonly origin: Origin } | undefined;
  /** The document root's path there. It holds only for the virtual host that it is written in. */
  folder: { readonly path: Bytes; readonly origin: Origin } | undefined;
}

export const liveHostSettings = defineSettings<LiveHostSettings>({ php: undefined, folder: undefined });
