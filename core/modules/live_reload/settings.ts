import { defineSettings } from '../../config/settings.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';

export const settings = defineSettings({ on: false });

export const isOn = (host: VirtualHost): boolean => host.config.get(settings).on;
