import fs from 'node:fs';
import { isAbsentModule } from '../../config/absent-modules.ts';
import { serverOrHost } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { defineModule } from '../../request/module.ts';
import { diskPath } from '../../text/bytes.ts';

function loadModule(line: Line): void {
  const { modules } = line.reading;
  const identifier = line.arg();
  const name = identifier.replace(/_module$/, '');
  const module = name === identifier ? undefined : modules.find(identifier);
  if (!module) {
    line.fail(
      isAbsentModule(name)
        ? `mod_${name} is an Apache module that Roost doesn't have.`
        : `Roost has no module ${identifier}. "roost module list" shows those that it has.`,
    );
  }
  if (module.builtIn) line.fail(`mod_${module.name} is always on, so it takes no LoadModule line.`);
  if (modules.isOn(module.name)) line.warn(`mod_${module.name} is on already.`, 'AH01574');
  modules.switchOn(module);
}

function checkLibraries(line: Line): void {
  // The system's loader looks for a bare name in places of its own.
  const missing = line.args.find((path) => path.includes('/') && !fs.existsSync(diskPath(line.path(path))));
  if (missing) line.lacks(`${missing} does not exist, so Apache would not start here. Roost needs no library.`);
}

export const soModule = defineModule({
  name: 'so',
  builtIn: true,
  summary: 'Switches modules on.',
  directives: {
    LoadModule: {
      syntax: 'module file-path',
      contexts: serverOrHost,
      help: "Switches on Roost's module of that name. The path is for Apache, and is not read.",
      takes: 2,
      whileReading: true,
      apply: loadModule,
    },
    LoadFile: {
      syntax: 'file-path ...',
      contexts: serverOrHost,
      help: 'Loads a library that a module needs.',
      takes: [1, Infinity],
      noEffect: { reason: "Roost's modules are built in, and need no libraries." },
      apply: checkLibraries,
    },
  },
});
