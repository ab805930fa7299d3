// Settles on a variant, and tells the client and caches how.
import { lookUpFile } from '../../request/pipeline/subrequest.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { offerChoices } from '../../request/response/pages.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { choose } from './choice.ts';
import { isTypeMap, type Variant } from './variant.ts';
import { wishesOf } from './wishes.ts';

const traitsOf = ({ type, languages, encoding }: Variant): Record<string, Bytes> => ({
  type: type.name,
  charset: type.charset,
  language: languages.join(),
  encoding: encoding ?? '',
});

const TRAIT_HEADERS = {
  type: 'accept',
  language: 'accept-language',
  charset: 'accept-charset',
  encoding: 'accept-encoding',
};

const describe = (traits: Record<string, Bytes>): Bytes[] =>
  Object.entries(traits).flatMap(([name, value]) => (value ? `${name} ${value}` : []));

function alternate(variant: Variant): Bytes {
  const length = variant.subrequest?.typed.handler === undefined ? String(variant.length ?? '') : '';
  const traits = describe({ ...traitsOf(variant), length }).map((trait) => ` {${trait}}`);
  return `{"${escapePath(variant.name).replaceAll('/', '%2f')}" ${String(variant.type.quality)}${traits.join('')}}`;
}

function addVary({ response }: Request, variants: readonly Variant[], isTransparent: boolean): void {
  const traits = variants.map(traitsOf);
  const varying = Object.entries(TRAIT_HEADERS).filter(([trait]) => new Set(traits.map((own) => own[trait])).size > 1);
  const names = [...(isTransparent ? ['negotiate'] : []), ...varying.map(([, header]) => header)];
  if (names.length > 0) response.alwaysHeaders.merge('Vary', names.join(', '));
}

function listVariants(request: Request, variants: readonly Variant[], clientCanPick: boolean): number {
  const remarkOn = (variant: Variant): Bytes => variant.description ?? describe(traitsOf(variant)).join(', ');
  const choices = variants.map((variant) => ({ url: escapePath(variant.name), remark: remarkOn(variant) }));
  offerChoices(request, choices);
  if (clientCanPick) return 300;
  const text = `No variant of ${request.mapped.filename} suits the request's Accept headers.`;
  return request.refuse(406, 'negotiation', 'AH00690', text);
}

/** Gives the variant with its subrequest, or the status that this ended with. */
function announce(request: Waitable, variant: Variant): Variant | number {
  const subrequest = variant.subrequest ?? lookUpFile(request, variant.name);
  if (subrequest.response.alwaysHeaders.has('tcn') || isTypeMap(subrequest)) {
    request.because(`The variant ${variant.name} is negotiated itself.`);
    return 506;
  }
  request.cause ??= subrequest.cause;
  if (subrequest.response.status !== 200) return subrequest.response.status;
  request.response.alwaysHeaders.set('Content-Location', escapePath(variant.name));
  return { ...variant, subrequest };
}

/** Gives the variant to send, or the status to answer with. */
export function negotiate(request: Waitable, variants: readonly Variant[], prefersScripts: boolean): Variant | number {
  // RFC 2295 applies only if each variant has a URL of its own, next to the one that was asked for.
  const isTransparent =
    request.isGet &&
    !request.mapped.pathInfo &&
    variants.every(({ name, body }) => body === undefined && !name.includes('/'));
  const wishes = wishesOf(request, isTransparent, prefersScripts);
  const best = wishes.letsServerPick ? choose(request, variants, wishes) : undefined;
  const chosen = best && isTransparent ? announce(request, best) : best;
  if (typeof chosen === 'number') return chosen;
  const { alwaysHeaders } = request.response;
  if (variants.length > 0 && (!chosen || wishes.wantsList))
    alwaysHeaders.merge('Alternates', variants.map(alternate).join(', '));
  addVary(request, variants, isTransparent);
  if (isTransparent) alwaysHeaders.set('TCN', chosen ? 'choice' : 'list');
  if (!chosen) return listVariants(request, variants, wishes.canPick);
  request.trace?.add('change', `Negotiation picks ${chosen.name}`);
  return chosen;
}
