// What scripts are given, and what they may use.
import {
  anywhere,
  inSections,
  underAnyOverride,
  underAuthConfig,
  underFileInfo,
  type Directive,
  type Directives,
} from '../../config/directive.ts';
import { tellNoEffect } from '../../config/inert.ts';
import { setsFlag } from '../../config/keywords.ts';
import { scriptSettings } from '../../request/settings/core-settings.ts';
import { numberAtStart } from '../../text/numbers.ts';

const resourceLimit = (field: 'cpuSeconds' | 'memoryBytes' | 'processes', unit: string, what: string): Directive => ({
  syntax: `${unit}|max [${unit}|max]`,
  ...underAnyOverride,
  help: `The soft and hard limit on ${what} for the programs that the server starts.`,
  takes: [1, 2],
  apply: (line) => {
    const [soft = 'max', hard] = line.args.map((word) => (word.toLowerCase() === 'max' ? 'max' : numberAtStart(word)));
    line.settings(scriptSettings)[field] = { soft, hard };
    if (process.platform === 'win32') tellNoEffect(line, line.name, { reason: 'Windows has no such limits.' });
  },
});

export const scriptDirectives: Directives = {
  CGIPassAuth: {
    ...setsFlag(scriptSettings, 'passAuthorization'),
    ...underAuthConfig,
    help: 'Passes the Authorization header on to scripts.',
  },
  CGIVar: {
    syntax: 'REQUEST_URI original-uri|current-uri',
    ...underFileInfo,
    default: 'REQUEST_URI original-uri',
    help: "Whether a script's REQUEST_URI is what the client asked for, or what rewriting made of it.",
    takes: 2,
    apply: (line) => {
      if (line.arg() !== 'REQUEST_URI') line.fail(`CGIVar has rules for REQUEST_URI only, not for ${line.arg()}.`);
      line.settings(scriptSettings).requestUri = line.choice(
        { 'original-uri': 'original', 'current-uri': 'current' },
        1,
      );
    },
  },
  QualifyRedirectURL: {
    ...setsFlag(scriptSettings, 'qualifyRedirectUrl'),
    ...underFileInfo,
    help: "Makes a script's REDIRECT_URL a full URL.",
  },
  RLimitCPU: resourceLimit('cpuSeconds', 'seconds', 'processor time'),
  RLimitMEM: resourceLimit('memoryBytes', 'bytes', 'memory'),
  RLimitNPROC: resourceLimit('processes', 'number', 'the number of processes'),
  CGIMapExtension: {
    syntax: 'cgi-path .extension',
    contexts: inSections,
    help: 'Picks the interpreter for scripts with an extension.',
    takes: 2,
    refused: 'Apache has it only on NetWare.',
  },
  ScriptInterpreterSource: {
    syntax: 'Registry|Registry-Strict|Script',
    contexts: anywhere,
    help: 'Where to look for the interpreter of a script.',
    takes: 1,
    refused: 'Apache has it only on Windows, and Roost acts like a Linux host.',
  },
};
