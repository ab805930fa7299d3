/** Something about the database that its user can act on. */
export class DatabaseError extends Error {
  readonly code: 'no-database-server' | 'refused' | 'not-found' | 'bad-input' | 'system';

  constructor(code: DatabaseError['code'], message: string) {
    super(message);
    this.code = code;
  }
}
