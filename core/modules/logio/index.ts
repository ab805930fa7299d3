import { underFileInfo } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import { defineSettings } from '../../config/settings.ts';
import { inMicroseconds } from '../../log/clock.ts';
import { logItems, type LogItems, type LogValue } from '../../request/log-items.ts';
import { defineModule } from '../../request/module.ts';

const settings = defineSettings({ tracksFirstByte: false });

const timeToFirstByte: LogValue = ({ config, sent }) =>
  config.get(settings).tracksFirstByte && sent ? String(inMicroseconds(sent.afterMs)) : undefined;

const ITEMS: LogItems = {
  I: () => (_, delivery) => String(delivery.bytesIn),
  O: () => (_, delivery) => String(delivery.bytesOut),
  S: () => (_, delivery) => String(delivery.bytesIn + delivery.bytesOut),
  '^FB': (_, line) => {
    line.reading.clock.useMicroseconds();
    return timeToFirstByte;
  },
};

export const logioModule = defineModule({
  name: 'logio',
  summary: 'Adds the bytes received and sent to log formats: %I, %O and %S.',
  builtIn: true,
  directives: {
    LogIOTrackTTFB: {
      ...setsFlag(settings, 'tracksFirstByte'),
      ...underFileInfo,
      help: 'Lets %^FB log the microseconds until the first byte of the response.',
    },
  },
  provides: [logItems.offer('logio', ITEMS)],
});
