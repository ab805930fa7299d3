import { anywhere, underFileInfo } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { defineRunSettings } from '../../config/run-settings.ts';
import { systemVariable } from '../../request/expressions/variables.ts';
import { defineModule } from '../../request/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { readEnvFile } from './env-file.ts';

interface Variable {
  readonly name: Bytes;
  readonly value: Bytes;
  readonly origin: Origin;
}

// Both by name in lower case. A merge forgets UnsetEnv, so once two folders or two locations set or unset anything,
// the variables from further out are back.
const variables = defineRunSettings(
  () => ({ set: new Map<string, Variable>(), unset: new Set<string>() }),
  (base, { set, unset }) => ({
    set: new Map([...[...base.set].filter(([key]) => !unset.has(key)), ...set]),
    unset: new Set<string>(),
  }),
);

function set(line: Line, name: Bytes, value: Bytes): void {
  variables.at(line).set.set(name.toLowerCase(), { name, value, origin: line.origin });
}

export const envModule = defineModule({
  name: 'env',
  summary: 'Sets environment variables for scripts and other modules.',
  directives: {
    SetEnv: {
      syntax: 'env-variable [value]',
      ...underFileInfo,
      help: 'Sets a variable, after access checks and rewrite rules have run.',
      takes: [1, 2],
      apply: (line) => {
        if (line.args.length === 1 && line.arg().includes('='))
          line.warn(`SetEnv takes a space between the name and the value, so ${line.arg()} is all name.`, 'AH10032');
        set(line, line.arg(), line.localized(line.arg(1)));
      },
    },
    SetEnvFromFile: {
      syntax: 'file-path',
      contexts: anywhere,
      help: 'Sets a variable for each name=value line of a file, which is read with the configuration.',
      takes: 1,
      apply: (line) => {
        for (const [name, value] of readEnvFile(line)) set(line, name, value);
      },
    },
    PassEnv: {
      syntax: 'env-variable [env-variable] ...',
      ...underFileInfo,
      help: 'Passes on variables from the environment that the server was started in.',
      takes: [1, Infinity],
      apply: (line) => {
        for (const name of line.args) {
          const value = systemVariable(line.reading, name);
          if (value === undefined)
            line.warn(`PassEnv can't pass ${name}: the server was started without it.`, 'AH01506');
          else set(line, name, value);
        }
      },
    },
    UnsetEnv: {
      syntax: 'env-variable [env-variable] ...',
      ...underFileInfo,
      help: 'Takes back variables that SetEnv or PassEnv has set.',
      takes: [1, Infinity],
      apply: (line) => {
        const changes = variables.at(line);
        for (const key of line.args.map((name) => name.toLowerCase())) {
          changes.unset.add(key);
          changes.set.delete(key);
        }
      },
    },
  },
  hooks: {
    fixups: ({ config, env, trace }) => {
      for (const { name, value, origin } of variables.under(config).set.values()) {
        trace?.add('change', `Variable ${name}=${value}`, origin);
        // As in Apache, an earlier value, say from SetEnvIf, stays in front of this one.
        env.add(name, value);
      }
      return undefined;
    },
  },
});
