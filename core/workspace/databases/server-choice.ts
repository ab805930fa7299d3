// Which server runs a workspace's databases, and how it is doing.
import { installCommand, readOsRelease } from '../../platform/database-locations.ts';
import { toFailure } from '../failure-error.ts';
import type { DatabaseState } from '../model/database.ts';
import { changeStoredSettings, readSettings } from '../settings-file.ts';
import type { Workspace } from '../workspace.ts';

/** It looks for the server anew each time, and starts none. */
export async function getDatabaseState({ databases, layout }: Workspace): Promise<DatabaseState> {
  const namedProgram = (await readSettings(layout.settingsFile)).databaseProgram;
  try {
    return await databases.use(async ({ server }) => ({
      server: await server.program(namedProgram),
      status: server.status,
      namedProgram,
    }));
  } catch (error) {
    const failure = toFailure(error);
    const command = failure.code === 'no-database-server' ? installCommand(await readOsRelease()) : undefined;
    return { status: 'unavailable', failure, installCommand: command, namedProgram };
  }
}

/** Without a program, Roost chooses again. One that can't open the data is refused. */
export async function nameDatabaseProgram(workspace: Workspace, program: string | undefined): Promise<DatabaseState> {
  const { databases, layout } = workspace;
  if (program !== undefined) await databases.use(({ server }) => server.program(program));
  const isSame = program === (await readSettings(layout.settingsFile)).databaseProgram;
  await workspace.change(async () => [await changeStoredSettings(layout.settingsFile, { databaseProgram: program })]);
  if (!isSame) await databases.use(({ server }) => server.stop());
  return getDatabaseState(workspace);
}
