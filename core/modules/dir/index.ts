import { underIndexes } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { defineModule } from '../../request/module.ts';
import { dirSettings } from './settings.ts';
import { blameFallback, findStandIn } from './stand-ins.ts';

const isDisabled = (line: Line): boolean => line.args.length === 1 && line.arg().toLowerCase() === 'disabled';

export const dirModule = defineModule({
  name: 'dir',
  summary: 'Serves an index file for a folder, and adds a missing trailing slash.',
  directives: {
    DirectoryCheckHandler: {
      ...underIndexes,
      ...setsFlag(dirSettings, 'checkHandler'),
      help: 'Looks for no index file when another handler is set for the folder.',
    },
    DirectoryIndex: {
      ...underIndexes,
      syntax: 'disabled|local-url ...',
      default: 'index.html',
      help: 'What to serve for a folder: the first of these that exists.',
      takes: 'raw',
      apply: (line) => {
        const own = line.settings(dirSettings);
        const added = line.args.map((url) => ({ url, origin: line.origin }));
        own.indexes = isDisabled(line) ? [] : [...(own.indexes ?? []), ...added];
      },
    },
    DirectoryIndexRedirect: {
      ...underIndexes,
      syntax: 'On|Off|permanent|temp|seeother|3xx',
      default: 'Off',
      help: 'Redirects to the index file instead of serving it in place.',
      takes: 1,
      apply: (line) =>
        (line.settings(dirSettings).indexRedirect = /^\d/.test(line.arg())
          ? line.integer(300, 399)
          : line.choice({ On: 302, Off: undefined, permanent: 301, temp: 302, seeother: 303 })),
    },
    DirectorySlash: {
      ...underIndexes,
      ...setsFlag(dirSettings, 'addSlash'),
      help: 'Redirects /folder to /folder/.',
    },
    FallbackResource: {
      ...underIndexes,
      syntax: 'disabled|local-url',
      default: 'disabled',
      help: 'What to serve for a URL that maps to no file, such as a front controller.',
      takes: 1,
      apply: (line) =>
        (line.settings(dirSettings).fallback = isDisabled(line) ? undefined : { url: line.arg(), origin: line.origin }),
    },
  },
  hooks: { fixups: { run: findStandIn, order: 'late' }, findCause: blameFallback },
});
