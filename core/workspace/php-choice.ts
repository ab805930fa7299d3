import { fail, toFailure } from './failure-error.ts';

/** The server would find out only at the first script. */
export async function refuseUnusablePhp(choice: string): Promise<void> {
  const { choosePhp } = await import('../php/installations.ts');
  await choosePhp(choice).catch((error: unknown) => {
    fail('bad-input', `PHP can't run: ${toFailure(error).message.replace('RoostPhp', '--php')}.`, { field: 'php' });
  });
}
