import type { SiteSettings } from '../../core/control/api.ts';

export type SetField = <Key extends keyof SiteSettings>(key: Key, value: SiteSettings[Key]) => void;
