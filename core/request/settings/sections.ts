// Sections that apply to some requests only, and how those that match are merged into a request's settings.
import type { Origin } from '../../config/problems.ts';
import { defineSettings, type Section } from '../../config/settings.ts';
import { baseName } from '../../platform/disk-paths.ts';
import type { Pattern } from '../../regex/pattern.ts';
import { upperCase, type Bytes } from '../../text/bytes.ts';
import type { Condition } from '../expressions/expression.ts';
import type { Request, Waitable } from '../request.ts';

export interface ScopedSection {
  readonly section: Section;
  readonly origin: Origin;
  /** The opening tag, for the trace. */
  readonly title: Bytes;
}

export interface MatchedSection extends ScopedSection {
  readonly matches: (subject: Bytes) => boolean;
  readonly pattern?: Pattern;
}

export interface DirectorySection extends MatchedSection {
  /** Ends in a slash. Missing for a regular expression. */
  readonly path?: Bytes;
}

export interface ConditionalSection extends ScopedSection {
  /** Missing for `<Else>`. */
  readonly condition: Condition | undefined;
  /** Whether it counts only if no branch before it held. */
  readonly isElse: boolean;
}

export interface Sections {
  directories: DirectorySection[];
  locations: MatchedSection[];
  files: MatchedSection[];
  conditionals: ConditionalSection[];
}

const joined = <T>(inherited: T[], own: T[] | undefined): T[] => (own ? [...inherited, ...own] : inherited);

export const sectionSettings = defineSettings<Sections>(
  { directories: [], locations: [], files: [], conditionals: [] },
  (inherited, own) => ({
    directories: joined(inherited.directories, own.directories),
    locations: joined(inherited.locations, own.locations),
    files: joined(inherited.files, own.files),
    conditionals: joined(inherited.conditionals, own.conditionals),
  }),
);

export function applySection(request: Request, { section, title, origin }: ScopedSection): void {
  request.config = request.config.with(section);
  request.trace?.add('note', `${title} applies`, origin);
}

function exportCaptures(request: Request, pattern: Pattern, subject: Bytes): void {
  const groups = pattern.exec(subject)?.groups ?? [];
  for (const [name, index] of pattern.names) {
    const value = groups[index];
    if (value !== undefined) request.env.set(`MATCH_${upperCase(name)}`, value);
  }
}

/** Merges the sections that match `subject`, and sets MATCH_ variables from their named groups. */
export function applyMatching(request: Request, sections: readonly MatchedSection[], subject: Bytes): void {
  for (const candidate of sections) {
    if (!candidate.matches(subject)) continue;
    if (candidate.pattern?.names.size) exportCaptures(request, candidate.pattern, subject);
    applySection(request, candidate);
  }
}

export function applyLocations(request: Request): void {
  applyMatching(request, request.host.config.get(sectionSettings).locations, request.uri);
}

export function applyFiles(request: Request): void {
  const { files } = request.config.get(sectionSettings);
  if (files.length > 0) applyMatching(request, files, baseName(request.mapped.filename));
}

export function applyConditionals(
  request: Waitable,
  sections = request.config.get(sectionSettings).conditionals,
): void {
  if (sections.length === 0) return;
  let taken = false;
  const chosen = sections.filter(({ condition, isElse, title, origin }) => {
    if (isElse && taken) return false;
    taken = condition?.test(request) ?? true;
    if (!taken) request.trace?.add('skip', `${title} is false`, origin);
    return taken;
  });
  for (const branch of chosen) applySection(request, branch);
  for (const { section } of chosen) applyConditionals(request, section.own(sectionSettings)?.conditionals ?? []);
}
