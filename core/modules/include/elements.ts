// Checks an element, and hands it to its handler.
import type { MaybePromise } from '../../request/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { exec } from './exec-element.ts';
import { flastmod, fsize, include } from './file-elements.ts';
import { FLOW_ELEMENTS } from './flow-elements.ts';
import { ElementError, type ElementHandler, type Output, type Page } from './page.ts';
import { UNFINISHED, type Element } from './scanner.ts';
import { config, echo, printenv, set } from './text-elements.ts';

interface Definition {
  readonly run: ElementHandler;
  /** How many attributes it takes, and the code for any other number. */
  readonly takes?: readonly [least: number, most: number, code: string];
}

const ELEMENTS = new Map(
  Object.entries<Definition>({
    comment: { run: () => undefined },
    config: { run: config, takes: [1, Infinity, 'AH01347'] },
    echo: { run: echo, takes: [1, Infinity, 'AH01343'] },
    exec: { run: exec },
    flastmod: { run: flastmod, takes: [1, Infinity, 'AH01351'] },
    fsize: { run: fsize, takes: [1, Infinity, 'AH01350'] },
    include: { run: include, takes: [1, Infinity, 'AH01341'] },
    printenv: { run: printenv, takes: [0, 0, 'AH01367'] },
    set: { run: set, takes: [2, Infinity, 'AH01362'] },
  }),
);

/** A mistake in a skipped branch is logged, but not shown. */
function mistake(page: Page, code: string, text: Bytes, level: 'warn' | 'error' = 'error'): Output {
  page.log(level, code, text);
  if (page.printing) throw new ElementError(text);
  return [];
}

export function runElement(page: Page, element: Element | typeof UNFINISHED): MaybePromise<Output | undefined> {
  if (element === UNFINISHED) {
    const message = 'The page ends inside an element. Look for an open quote, or a missing space before the end tag';
    return mistake(page, 'AH01372', message);
  }
  const { name, attributes } = element;
  if (!name) return mistake(page, 'AH01368', "An element's name must follow the start tag without a space");
  if (attributes.some((attribute) => !attribute.name))
    return mistake(page, 'AH01370', `An attribute of ${name} has no name`);
  const flow = FLOW_ELEMENTS.get(name);
  if (flow) return flow(page, attributes);
  const definition = ELEMENTS.get(name);
  if (!definition) return mistake(page, 'AH01371', `There is no element "${name}"`);
  const [least, most, code] = definition.takes ?? [0, Infinity, ''];
  if (attributes.length >= least && attributes.length <= most)
    return page.printing ? definition.run(page, attributes) : undefined;
  const text = most === 0 ? `${name} takes no attributes` : `${name} lacks an attribute`;
  return mistake(page, code, text, page.printing ? 'error' : 'warn');
}
