// A dump runs in a database of its own, as an account that has rights on nothing else.
import { randomBytes } from 'node:crypto';
import type { Bytes } from '../../../../text/bytes.ts';
import { DENIED, NO_SUCH_THREAD, UNKNOWN_VARIABLE } from '../server/errors.ts';
import { failedWith, Session, type Connect } from '../server/session.ts';
import { quoteName, quoteText } from '../sql/quote.ts';
import type { ImportNames } from './names.ts';
import { undoSwap } from './swap.ts';

export interface Staging {
  database: Bytes;
  account: Bytes;
  session: Session;
}

/** Older servers took tables that these two refuse. Not every server has them, or lets every account change them. */
async function relax(session: Session): Promise<void> {
  for (const setting of ['innodb_strict_mode', 'restrict_fk_on_non_standard_key']) {
    await session.run(`SET ${setting} = OFF`).catch((error: unknown) => {
      if (!failedWith(error, [...UNKNOWN_VARIABLE, ...DENIED])) throw error;
    });
  }
}

export async function openStaging(
  connect: Connect,
  admin: Session,
  { staging }: ImportNames,
  collation: string,
): Promise<Staging> {
  const host = await admin.value("SELECT SUBSTRING_INDEX(USER(), '@', -1)");
  const account = quoteName(staging) + '@' + quoteName(host);
  const password = randomBytes(24).toString('base64url');
  await admin.run(`CREATE DATABASE ${quoteName(staging)} COLLATE ${quoteText(collation)}`);
  await admin.run(`CREATE USER ${account} IDENTIFIED BY ${quoteText(password)}`);
  // In a grant, an underscore stands for any character.
  await admin.run(`GRANT ALL ON ${quoteName(staging.replaceAll('_', '\\_'))}.* TO ${account}`);
  const session = await Session.open(connect, { user: staging, password, database: staging });
  await relax(session);
  return { database: staging, account, session };
}

/** Undoes a swap that is half done, and removes all that an import made. The caller holds the import's lock. */
export async function clearStaging(admin: Session, names: ImportNames): Promise<void> {
  const user = quoteText(names.staging);
  // A statement goes on in the server after its client has gone.
  for (const [id] of await admin.texts(`SELECT id FROM information_schema.processlist WHERE user = ${user}`)) {
    await admin.run(`KILL ${Number(id)}`).catch((error: unknown) => {
      if (!failedWith(error, NO_SUCH_THREAD)) throw error;
    });
  }
  await undoSwap(admin, names);
  await admin.run(`DROP DATABASE IF EXISTS ${quoteName(names.backup)}`);
  await admin.run(`DROP DATABASE IF EXISTS ${quoteName(names.staging)}`);
  for (const [host = ''] of await admin.texts(`SELECT host FROM mysql.user WHERE user = ${user}`)) {
    await admin.run(`DROP USER ${user}@${quoteText(host)}`);
  }
}

/** The administrator moves, copies and drops tables in any order, and so without regard to their foreign keys. */
export async function openAdmin(connect: Connect): Promise<Session> {
  const admin = await Session.open(connect);
  await admin.run('SET foreign_key_checks = 0');
  await relax(admin);
  return admin;
}
