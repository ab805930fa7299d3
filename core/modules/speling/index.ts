import { underOptions, type Directive } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import { defineUnmergedSettings } from '../../config/settings.ts';
import { baseName, folderOf } from '../../platform/disk-paths.ts';
import { selfUrl } from '../../request/hosts/self-url.ts';
import { defineModule, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { offerChoices } from '../../request/response/pages.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { slipBetween, SLIPS, type Slip } from './likeness.ts';

const DEFAULTS = { isOn: false, caseOnly: false, basename: true };

const spelingSettings = defineUnmergedSettings(DEFAULTS);

interface Candidate {
  readonly url: Bytes;
  readonly slip: Slip;
}

function findCandidates(request: Request): Candidate[] {
  const { filename, pathInfo } = request.mapped;
  const { uri, query } = request;
  const asked = baseName(filename);
  const names = uri.endsWith(asked + pathInfo) ? request.disk.namesIn(folderOf(filename)) : undefined;
  if (!names || names.has(asked)) return [];
  const folder = uri.slice(0, uri.length - asked.length - pathInfo.length);
  const candidates = ['.', '..', ...names].flatMap((name) => {
    const slip = slipBetween(asked, name, request.config.get(spelingSettings));
    return slip ? { url: escapePath(folder + name + pathInfo) + (query === undefined ? '' : `?${query}`), slip } : [];
  });
  return candidates.sort((a, b) => SLIPS.indexOf(a.slip) - SLIPS.indexOf(b.slip));
}

function correctSpelling(request: Request): Outcome {
  if (request.mapped.file || request.parent || request.mapped.isProxied || !request.isGet) return undefined;
  const candidates = request.config.get(spelingSettings).isOn ? findCandidates(request) : [];
  const [best, second] = candidates;
  if (!best) return undefined;
  if (best.slip === 'another extension' || best.slip === second?.slip) {
    const choices = candidates.map(({ url, slip }) => ({ url, remark: slip }));
    offerChoices(request, choices);
    request.because(`${request.uri} doesn't exist, and CheckSpelling found no single name that is close to it.`);
    request.log('speling', 'info', 'AH03227', `${request.uri} has ${String(candidates.length)} similar names.`);
    return 300;
  }
  const text = `CheckSpelling corrects ${request.uri} to ${best.url} (${best.slip}).`;
  request.response.headersOut.set('Location', selfUrl(request, best.url));
  request.logCause('speling', 'info', 'AH03225', text);
  return 301;
}

const flag = (field: keyof typeof DEFAULTS, help: string): Directive => ({
  ...setsFlag(spelingSettings, field),
  ...underOptions,
  help,
});

export const spelingModule = defineModule({
  name: 'speling',
  summary: 'Redirects a URL with a typo, or in the wrong letter case, to the file that was meant.',
  directives: {
    CheckBasenameMatch: flag('basename', 'Also offers files that differ only in their extension.'),
    CheckCaseOnly: flag('caseOnly', 'Corrects letter case, but no typos.'),
    CheckSpelling: flag('isOn', 'Looks for a similar name when a file is missing.'),
  },
  hooks: { fixups: { run: correctSpelling, order: 'late' } },
});
