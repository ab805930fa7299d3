import { systemCode } from '../../platform/system-error.ts';
import { DumpError } from '../../services/database/dump/dump-error.ts';
import { DatabaseError } from '../../services/database/error.ts';
import { toFailure } from '../failure-error.ts';
import type { Failure } from '../model/failure.ts';

export function databaseFailure(error: unknown): Failure {
  if (error instanceof DatabaseError) return { code: error.code, message: error.message };
  if (error instanceof DumpError)
    return { code: 'bad-input', message: error.message, field: 'file', choices: error.databases };
  const failure = toFailure(error);
  if (['PROTOCOL_CONNECTION_LOST', 'ECONNRESET', 'EPIPE'].includes(systemCode(error) ?? ''))
    return { code: 'system', message: 'The connection to the database was cut, so this may not be done. Try again.' };
  return error instanceof Error && 'sqlState' in error ? { ...failure, code: 'bad-input' } : failure;
}
