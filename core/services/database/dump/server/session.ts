// A connection that carries bytes both ways, so that nothing in a dump is ever decoded and encoded again.
import type { Connection as StreamingConnection } from 'mysql2';
import type { Connection, ConnectionOptions, ResultSetHeader, RowDataPacket, TypeCast } from 'mysql2/promise';
import { toText, type Bytes } from '../../../../text/bytes.ts';
import { toError } from '../../../../text/errors.ts';

/** Opens a connection as the administrator. The options, an account among them, override its own. */
export type Connect = (options?: ConnectionOptions) => Promise<Connection>;

export type Row = (Bytes | null)[];

export class ServerError extends Error {
  /** The server's number for it, or 0 if the connection failed. */
  readonly errno: number;

  constructor(cause: unknown) {
    super(toText(toError(cause).message), { cause });
    const answered = cause instanceof Error && 'sqlState' in cause && 'errno' in cause;
    this.errno = answered && typeof cause.errno === 'number' ? cause.errno : 0;
  }
}

export const failedWith = (error: unknown, numbers: readonly number[]): error is ServerError =>
  error instanceof ServerError && numbers.includes(error.errno);

const asBytes: TypeCast = (field) => field.buffer()?.toString('latin1') ?? null;
const isRow = (row: unknown): row is Row => Array.isArray(row);

export const PLAIN_SETTINGS = `SET NAMES utf8mb4, character_set_results = binary, sql_mode = '', time_zone = '+00:00'`;

export class Session {
  readonly #connection: Connection;

  private constructor(connection: Connection) {
    this.#connection = connection;
    // mysql2 follows SET NAMES, and would from then on encode what it sends. It has no option against that.
    const { charsetNumber } = connection.config;
    Object.defineProperty(connection.config, 'charsetNumber', { get: () => charsetNumber, set: () => undefined });
    // The query that is running, or the next one, reports it.
    connection.on('error', () => undefined);
  }

  static async open(
    connect: Connect,
    account: Pick<ConnectionOptions, 'user' | 'password' | 'database'> = {},
  ): Promise<Session> {
    const flags = ['-LOCAL_FILES', '-IGNORE_SPACE'];
    const options = { ...account, charset: 'BINARY', flags, multipleStatements: false, trace: false };
    const session = new Session(await connect(options));
    await session.run(`${PLAIN_SETTINGS}, wait_timeout = 604800, net_write_timeout = 604800, lock_wait_timeout = 60`);
    return session;
  }

  get id(): number {
    return this.#connection.threadId;
  }

  /** Resolves to the number of warnings. */
  async run(sql: Bytes): Promise<number> {
    try {
      const [result] = await this.#connection.query<ResultSetHeader | RowDataPacket[]>(sql);
      return Array.isArray(result) ? 0 : result.warningStatus;
    } catch (error) {
      throw new ServerError(error);
    }
  }

  async rows(sql: Bytes): Promise<Row[]> {
    try {
      const [rows] = await this.#connection.query<RowDataPacket[]>({ sql, rowsAsArray: true, typeCast: asBytes });
      return rows.map((row): Row => (isRow(row) ? row : []));
    } catch (error) {
      throw new ServerError(error);
    }
  }

  /** For the server's own tables, where NULL means no more than an empty text. */
  async texts(sql: Bytes): Promise<Bytes[][]> {
    return (await this.rows(sql)).map((row) => row.map((value) => value ?? ''));
  }

  async value(sql: Bytes, column = 0): Promise<Bytes> {
    return (await this.rows(sql))[0]?.[column] ?? '';
  }

  /** Reads no faster than the rows are taken. After leaving the loop early, close the session. */
  async *stream(sql: Bytes): AsyncIterable<Row> {
    const inner: unknown = Reflect.get(this.#connection, 'connection');
    if (!isStreaming(inner)) throw new Error('This version of mysql2 has no streaming connection.');
    const rows = inner.query({ sql, rowsAsArray: true, typeCast: asBytes }).stream({ highWaterMark: 1 });
    // A lost connection is reported to the connection alone, and the stream would wait for ever.
    const fail = (error: Error): void => void rows.destroy(error);
    this.#connection.on('error', fail);
    try {
      for await (const row of rows) if (isRow(row)) yield row;
    } catch (error) {
      throw new ServerError(error);
    } finally {
      this.#connection.off('error', fail);
    }
  }

  /** For a session that is waiting for no answer. */
  async end(): Promise<void> {
    await this.#connection.end().catch(() => this.destroy());
  }

  destroy(): void {
    this.#connection.destroy();
  }
}

/** The promise API has no streams, and its types leave out the connection that it wraps. */
const isStreaming = (value: unknown): value is StreamingConnection =>
  typeof value === 'object' && value !== null && 'query' in value;
