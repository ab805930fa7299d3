// Runs typed SQL a statement at a time, so that each answer and any error has its line.
import type { Connection, ResultSetHeader, RowDataPacket } from 'mysql2/promise';
import { answersOf, type Answer } from '../answers.ts';
import { AS_BYTES, GRID_BYTES, toGrid, type Grid } from '../grid.ts';
import { statementsOf, type Statement } from './statements.ts';

export type Outcome =
  /** `isCut`: there are more rows than the limit. */
  | { readonly grid: Grid; readonly isCut: boolean }
  /** An UPDATE may match more rows than it changes. */
  | { readonly changed: number; readonly matched: number };

export interface ScriptAnswer {
  readonly line: number;
  /** The statement's first words. */
  readonly start: string;
  readonly milliseconds: number;
  readonly outcome: Outcome;
  readonly warnings: readonly string[];
}

export interface ScriptReport {
  /** One for each statement that ran, and more for a procedure that gives several. */
  readonly answers: readonly ScriptAnswer[];
  /** What ended it early. */
  readonly error?: { readonly line: number; readonly message: string };
  /** A transaction was still open at the end. */
  readonly isRolledBack: boolean;
}

const IN_TRANSACTION = 1;

function toOutcome({ header, fields, rows }: Answer, limit: number, room: number): Outcome {
  if (!header) return { grid: toGrid(rows.slice(0, limit), fields, room), isCut: rows.length > limit };
  const changed = /Changed: (\d+)/.exec(header.info)?.[1] ?? header.affectedRows;
  return { changed: Number(changed), matched: header.affectedRows };
}

async function warningsOf(connection: Connection, { header }: Answer): Promise<string[]> {
  if (!header?.warningStatus) return [];
  const [warnings] = await connection.query<RowDataPacket[]>('SHOW WARNINGS LIMIT 5');
  return warnings.map(({ Message }) => String(Message));
}

async function run(
  connection: Connection,
  { line, sql }: Statement,
  limit: number,
  room: number,
): Promise<ScriptAnswer[]> {
  const began = performance.now();
  const answers = answersOf(await connection.query({ sql, ...AS_BYTES }));
  const about = { line, start: sql.trim().slice(0, 120).replace(/\s+/g, ' '), milliseconds: performance.now() - began };
  return Promise.all(
    answers.map(async (answer) => ({
      ...about,
      outcome: toOutcome(answer, limit, room),
      warnings: await warningsOf(connection, answer),
    })),
  );
}

/** The server counts lines from the statement's start. */
function placed({ message }: Error, { line }: Statement): NonNullable<ScriptReport['error']> {
  const within = Number(/ at line (\d+)$/.exec(message)?.[1] ?? 1);
  return {
    line: line + within - 1,
    message: message
      .replace(/; check the manual .*? to use near ''(?= at line \d+$)/, ' at the end of the statement')
      .replace(/; check the manual .*? to use near/, ' near')
      .replace(/ at line \d+$/, '')
      .replace(/\.?$/, '.'),
  };
}

/** Stops at the first error, or when `signal` aborts. To end the statement that is then under way is for the caller. */
export async function runScript(
  connection: Connection,
  script: string,
  limit: number,
  signal: AbortSignal,
): Promise<ScriptReport> {
  const statements = statementsOf(script);
  const unfinished = statements.find(({ sql }) => sql === '');
  if (unfinished) {
    const message = 'A quote or a bracket is left open in the statement that starts here.';
    return { answers: [], error: { line: unfinished.line, message }, isRolledBack: false };
  }
  await connection.query('SET NAMES utf8mb4');
  await connection.query('SET sql_select_limit = ?', [limit + 1]);
  const answers: ScriptAnswer[] = [];
  let error: ScriptReport['error'];
  for (const statement of statements) {
    try {
      if (!signal.aborted) answers.push(...(await run(connection, statement, limit, GRID_BYTES / statements.length)));
    } catch (thrown) {
      if (!(thrown instanceof Error && 'sqlState' in thrown)) throw thrown;
      error = placed(thrown, statement);
    }
    if (signal.aborted) error = { line: statement.line, message: 'It was stopped.' };
    if (error) break;
  }
  // A statement may have ended its own session.
  const isRolledBack = await connection.query<ResultSetHeader>('DO 0').then(
    ([{ serverStatus }]) => (serverStatus & IN_TRANSACTION) !== 0,
    () => false,
  );
  return { answers, error, isRolledBack };
}
