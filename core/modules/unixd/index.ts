import { mainServerOnly, type Directive } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { hasAccount, type AccountKind } from '../../platform/accounts.ts';
import { defineModule } from '../../request/module.ts';
import { numberAtStart } from '../../text/numbers.ts';

const NO_EFFECT = 'Roost runs with the rights of whoever started it.';

function checkAccount(line: Line, kind: AccountKind): void {
  const name = line.arg();
  const isNumber = name.startsWith('#');
  if (kind === 'user' && (isNumber ? numberAtStart(name.slice(1)) === 0 : name === 'root'))
    line.fail('Apache refuses to answer requests as root. Name another user.');
  if (isNumber || hasAccount(kind, name)) return;
  const text = `This machine has no ${kind} ${name}, so Apache would not start here. ${NO_EFFECT}`;
  line.lacks(text, kind === 'user' ? 'AH00543' : 'AH00544');
}

const account = (kind: AccountKind): Directive => ({
  syntax: 'name|#id',
  contexts: mainServerOnly,
  help: `The ${kind} that Apache answers requests as.`,
  takes: 1,
  noEffect: { reason: NO_EFFECT },
  apply: (line) => checkAccount(line, kind),
});

export const unixdModule = defineModule({
  name: 'unixd',
  builtIn: true,
  summary: "Accepts the account that Apache's processes would run as.",
  directives: {
    User: account('user'),
    Group: account('group'),
    Suexec: {
      syntax: 'On|Off',
      contexts: mainServerOnly,
      help: 'Whether Apache may run scripts as other users.',
      takes: 'flag',
      noEffect: { reason: NO_EFFECT },
      apply: (line) => {
        if (line.flag()) line.lacks(`Suexec On needs Apache's program suexec. ${NO_EFFECT}`);
      },
    },
    ChrootDir: {
      syntax: 'directory-path',
      contexts: mainServerOnly,
      help: 'A folder that Apache locks itself into.',
      takes: 1,
      refused: "Roost can't lock itself into a folder, and won't seem to.",
    },
  },
});
