// What the directives write to their section.
import { listOf, type Line } from '../../config/line.ts';
import type { Request } from '../../request/request.ts';
import { outputFilters, RANK, type OutputFilter } from '../../request/response/filters.ts';
import type { Bytes } from '../../text/bytes.ts';
import { PROTOCOL_FLAGS } from './protocol.ts';
import { filterSettings, type Provider, type SmartFilter } from './settings.ts';

const RANKS = new Map([
  ['RESOURCE', RANK.resource],
  ['CONTENT_SET', RANK.contentSet],
  ['PROTOCOL', RANK.protocol],
  ['TRANSCODE', RANK.protocol + 10],
  ['CONNECTION', RANK.protocol + 20],
  ['NETWORK', RANK.protocol + 30],
]);

const declaredIn = (line: Line): Map<Bytes, SmartFilter> =>
  (line.settings(filterSettings).declared ??= new Map<Bytes, SmartFilter>());

function declare(line: Line, name: Bytes, rank: number): SmartFilter {
  const smart = { name, rank, providers: [], traced: false };
  declaredIn(line).set(name, smart);
  return smart;
}

export function declareFilter(line: Line): void {
  const type = line.args[1] ?? 'RESOURCE';
  if (!RANKS.has(type)) line.warn(`FilterDeclare takes ${listOf([...RANKS.keys()])}, so "${type}" counts as RESOURCE.`);
  declare(line, line.arg(), RANKS.get(type) ?? RANK.resource);
}

export const declaredFilter = (line: Line): SmartFilter =>
  declaredIn(line).get(line.arg()) ??
  line.fail(`${line.name} needs a FilterDeclare or FilterProvider for ${line.arg()} before it, in the same section.`);

function providerNamed(line: Line, name: Bytes): OutputFilter {
  const { modules } = line.reading;
  const filter = modules.extension(outputFilters, name);
  if (filter) return filter;
  const owner = modules.offeredBy(outputFilters, name);
  return line.fail(
    owner ? `The filter ${name} needs mod_${owner}, which is off.` : `There is no filter ${name}.`,
    owner,
  );
}

export function addProvider(line: Line, name: Bytes, providerName: Bytes, applies: Provider['applies']): void {
  const filter = providerNamed(line, providerName);
  const smart = declaredIn(line).get(name) ?? declare(line, name, filter.rank);
  smart.providers.unshift({ filter, applies, origin: line.origin, protocol: [] });
}

export function editChain(line: Line, word: Bytes): void {
  const own = line.settings(filterSettings);
  const [, sign, name = ''] = /^([+@=!-]?)(.*)$/s.exec(word) ?? [];
  if (sign === '!' || sign === '=') Object.assign(own, { chain: [], startsAfresh: true });
  const chain = (own.chain ??= []);
  if (sign === '-') {
    const at = chain.findIndex((link) => link.name === name);
    if (at >= 0) chain.splice(at, 1);
    else
      line.warn(
        `FilterChain ${word} does nothing: it only removes what the same section has added. Start over with "!".`,
      );
  } else if (sign === '@') chain.unshift({ name, origin: line.origin });
  else if (sign !== '!') chain.push({ name, origin: line.origin });
}

export function addByType(line: Line): void {
  const types = new Set(line.args.slice(1));
  const applies = ({ typed }: Request): boolean => {
    const end = (typed.contentType ?? '').search(/[;\s]/);
    return types.has(end < 0 ? (typed.contentType ?? '') : (typed.contentType ?? '').slice(0, end));
  };
  for (const provider of line.arg().split(';').filter(Boolean)) {
    const name = `BYTYPE:${provider}`;
    if (!declaredIn(line).has(name)) editChain(line, name);
    addProvider(line, name, provider, applies);
  }
}

export function setProtocol(line: Line): void {
  const { providers } = declaredFilter(line);
  if (line.args.length < 3) {
    line.warn('FilterProtocol has no effect in Apache 2.4 unless it names a provider before the flags.');
    return;
  }
  const provider =
    providers.find(({ filter }) => filter.name === line.arg(1).toUpperCase()) ??
    line.fail(`FilterProtocol names ${line.arg(1)}, which is not a provider of ${line.arg()}.`);
  line.note(`These flags count for ${line.arg()} only. Apache gives them to ${provider.filter.name} in every filter.`);
  provider.protocol = line
    .arg(2)
    .toLowerCase()
    .split(/[\s,;]+/)
    .filter(Boolean);
  for (const flag of provider.protocol)
    if (!PROTOCOL_FLAGS.includes(flag))
      line.warn(`FilterProtocol ignores "${flag}". It takes ${listOf(PROTOCOL_FLAGS)}.`);
}
