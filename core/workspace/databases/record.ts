// What Roost has settled for itself about a workspace's databases. Losing it loses no data.
import { randomBytes } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import * as v from 'valibot';
import { writeAtomically } from '../files/atomic-write.ts';
import { readContent } from '../files/document.ts';
import { parseJson } from '../files/json.ts';
import { withLock } from '../files/lock.ts';
import type { Layout } from '../layout.ts';

const schema = v.looseObject({
  secret: v.optional(v.string()),
  /** Used unless the user has chosen one, for as long as it is free. */
  port: v.optional(v.number()),
  /** Whom each database was made for, so that a project that is added again gets its own back. */
  owners: v.optional(v.array(v.object({ database: v.string(), site: v.string(), folder: v.string() }))),
});

type DatabaseRecord = v.InferOutput<typeof schema>;

/** `.ht` keeps it from being served, should a site's folder hold the workspace. */
const fileOf = (layout: Layout): string => path.join(layout.database, '.ht-record.json');

export async function readRecord(layout: Layout): Promise<DatabaseRecord> {
  const record = parseJson((await readContent(fileOf(layout)))?.toString() ?? '');
  return v.is(schema, record) ? record : {};
}

export async function changeRecord<Changes extends DatabaseRecord>(
  layout: Layout,
  change: (record: DatabaseRecord) => Changes | Promise<Changes>,
): Promise<Changes> {
  await mkdir(layout.database, { recursive: true, mode: 0o700 });
  return withLock(path.join(layout.database, 'run'), async () => {
    const record = await readRecord(layout);
    const changes = await change(record);
    await writeAtomically(fileOf(layout), JSON.stringify({ ...record, ...changes }), 0o600);
    return changes;
  });
}

export const secretOf = async (layout: Layout): Promise<string> =>
  (await readRecord(layout)).secret ??
  (await changeRecord(layout, ({ secret = randomBytes(32).toString('hex') }) => ({ secret }))).secret;
