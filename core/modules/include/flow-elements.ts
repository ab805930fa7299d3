// The elements that choose what is shown: if, elif, else and endif.
import { testCondition } from './conditions.ts';
import { ElementError, type ElementHandler, type Page } from './page.ts';
import type { Attribute } from './scanner.ts';

const IF_CODES = { many: 'AH01352', none: 'AH01353', name: 'AH01354', value: 'AH01355' };
const ELIF_CODES = { many: 'AH01356', none: 'AH01357', name: 'AH01358', value: 'AH01359' };

async function tryBranch(page: Page, attributes: readonly Attribute[], codes: typeof IF_CODES): Promise<undefined> {
  const before = codes === ELIF_CODES ? page.branch : 'open';
  // It stays so if the condition fails.
  page.printing = false;
  page.branch = 'broken';
  const [{ name, value } = page.fail(codes.none, 'A condition needs expr="..."'), extra] = attributes;
  if (extra) page.fail(codes.many, 'A condition takes expr="..." and nothing else');
  if (name !== 'expr') page.fail(codes.name, `A condition takes expr, not "${name}"`);
  if (value === undefined) page.fail(codes.value, 'The expr of a condition has no value');
  if (before !== 'taken') {
    page.printing = await page.request.settle((request) => testCondition(page, request, value));
    page.request.trace?.add(
      page.printing ? 'pass' : 'skip',
      `The page's condition ${value} is ${String(page.printing)}`,
    );
  }
  page.branch = before === 'open' && page.printing ? 'taken' : before;
}

function checkSkipped(page: Page, { length }: readonly Attribute[], codes: typeof IF_CODES): undefined {
  if (length !== 1) page.log('warn', length > 1 ? codes.many : codes.none, 'A condition takes one expr="..."');
}

/** Whether the element has attributes, and so doesn't count. */
function isFaulty(page: Page, attributes: readonly Attribute[], code: string): boolean {
  if (attributes.length === 0) return false;
  page.log(page.skippedDepth > 0 ? 'warn' : 'error', code, 'else and endif take no attributes');
  if (page.printing) throw new ElementError();
  return page.skippedDepth === 0;
}

/** These are looked at in a skipped branch too. */
export const FLOW_ELEMENTS = new Map<string, ElementHandler>(
  Object.entries<ElementHandler>({
    if(page, attributes) {
      if (page.printing) return tryBranch(page, attributes, IF_CODES);
      checkSkipped(page, attributes, IF_CODES);
      page.skippedDepth++;
      return undefined;
    },
    elif: (page, attributes) => (page.skippedDepth > 0 ? checkSkipped : tryBranch)(page, attributes, ELIF_CODES),
    else(page, attributes): undefined {
      if (isFaulty(page, attributes, 'AH01360') || page.skippedDepth > 0 || page.branch === 'broken') return;
      page.printing = page.branch === 'open';
      page.branch = 'taken';
    },
    endif(page, attributes): undefined {
      if (isFaulty(page, attributes, 'AH01361')) return;
      if (page.skippedDepth > 0) page.skippedDepth--;
      else Object.assign(page, { printing: true, branch: 'taken' });
    },
  }),
);
