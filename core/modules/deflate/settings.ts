import { defineSettings, defineUnmergedSettings } from '../../config/settings.ts';
import { COMPRESSION_DEFAULTS } from '../../compression/settings.ts';

export const deflateSettings = defineUnmergedSettings({
  ...COMPRESSION_DEFAULTS,
  level: 6,
  memLevel: 9,
  windowBits: 15,
  bufferSize: 8096,
});

/** For request bodies. A `size` of 0 leaves the limit to LimitRequestBody. */
export const inflateLimits = defineSettings({ size: 0, ratio: 200, burst: 3 });
