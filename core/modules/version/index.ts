import { underAnyOverride } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { defineModule } from '../../request/module.ts';
import { APACHE_VERSION } from '../../request/software.ts';
import type { Bytes } from '../../text/bytes.ts';

const ORDERS: ReadonlyMap<Bytes, readonly number[]> = new Map(
  Object.entries({ '=': [0], '==': [0], '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] }),
);

/** -1, 0 or 1, as the server's version is below, at or above the given one. */
function compare(line: Line, version: Bytes): number {
  if (!/^\d+(?:\.\d*){0,2}$/.test(version))
    line.fail(`"${version}" is not a version such as 2.4 or 2.4.10. An operator needs a space after it.`);
  const parts = version.split('.');
  const differences = APACHE_VERSION.split('.').map((own, index) => Number(own) - Number(parts[index] ?? 0));
  return Math.sign(differences.find((difference) => difference !== 0) ?? 0);
}

function holds(line: Line, operator: Bytes, version: Bytes): boolean {
  if (operator === '~') return line.pattern(version).test(APACHE_VERSION);
  if (operator.startsWith('=') && ORDERS.has(operator) && version.startsWith('/')) {
    if (!/^\/.*\/$/s.test(version)) line.fail(`The pattern ${version} lacks its closing slash.`);
    return holds(line, '~', version.slice(1, -1));
  }
  const orders = ORDERS.get(operator) ?? line.fail(`<IfVersion> takes =, <, <=, >, >= or ~, not "${operator}".`);
  return orders.includes(compare(line, version));
}

export const versionModule = defineModule({
  name: 'version',
  summary: "Makes parts of the configuration depend on Apache's version.",
  builtIn: true,
  directives: {
    '<IfVersion': {
      syntax: '[[!]operator] version',
      ...underAnyOverride,
      help: `Reads its content only if the comparison holds. Roost counts as Apache ${APACHE_VERSION}.`,
      takes: [1, 2],
      whileReading: true,
      apply: (line) => {
        const [operator, version] = line.args.length === 1 ? ['=', line.arg()] : [line.arg(), line.arg(1)];
        const negated = /^!./.test(operator);
        if (holds(line, operator.slice(negated ? 1 : 0), version) !== negated) line.enter();
      },
    },
  },
});
