// settings.json: only what Apache has no word for.
import { rename } from 'node:fs/promises';
import * as v from 'valibot';
import { fail } from './failure-error.ts';
import { readContent, type FileChange } from './files/document.ts';
import { parseJson } from './files/json.ts';
import type { Problem } from './model/failure.ts';

const FORMAT = 1;

// Loose, so that what a later release adds survives a save by this one.
const schema = v.looseObject({
  format: v.literal(FORMAT),
  parkedFolders: v.optional(v.array(v.string()), []),
  /** By subfolder, the site's file that parking wrote. It tells a removed or edited site from an untouched one. */
  parkedSites: v.optional(v.record(v.string(), v.object({ name: v.string(), version: v.string() }))),
  /** Roost chooses these two unless the user has. */
  databaseProgram: v.optional(v.string()),
  databasePort: v.optional(v.number()),
});

export type StoredSettings = v.InferOutput<typeof schema>;

export const defaultSettings = (): StoredSettings => v.parse(schema, { format: FORMAT });

export const settingsText = (settings: StoredSettings): string => `${JSON.stringify(settings, null, 2)}\n`;

/** Nothing, if the content is damaged. */
function parseSettings(file: string, content: Buffer | undefined): StoredSettings | undefined {
  if (!content) return defaultSettings();
  const json = parseJson(content.toString());
  if (v.is(v.object({ format: v.number() }), json) && json.format > FORMAT) {
    fail('refused', `A newer Roost wrote this workspace (format ${String(json.format)}). Update Roost to open it.`, {
      file,
    });
  }
  const result = v.safeParse(schema, json);
  return result.success ? result.output : undefined;
}

export const readSettings = async (file: string): Promise<StoredSettings> =>
  parseSettings(file, await readContent(file)) ?? defaultSettings();

export const isDamaged = async (file: string): Promise<boolean> => !parseSettings(file, await readContent(file));

/** Moves a damaged file out of the way, so that no save overwrites what could be rescued from it. */
export async function setAsideIfDamaged(file: string): Promise<Problem[]> {
  if (!(await isDamaged(file))) return [];
  const aside = `${file}.damaged-${new Date().toISOString().replaceAll(':', '-')}`;
  await rename(file, aside);
  return [
    { severity: 'warning', message: `settings.json was damaged, so the defaults apply. It is kept as ${aside}.` },
  ];
}

export async function changeStoredSettings(file: string, changes: Partial<StoredSettings>): Promise<FileChange> {
  await setAsideIfDamaged(file);
  const before = await readContent(file);
  const settings = { ...(parseSettings(file, before) ?? defaultSettings()), ...changes };
  return { path: file, before, after: Buffer.from(settingsText(settings)) };
}
