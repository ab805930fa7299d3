// The SQL that a user types in the window.
import type { ScriptReport } from '../../services/database/script/run-script.ts';
import type { Statement } from '../../services/database/script/statements.ts';
import type { Workspace } from '../workspace.ts';
import { databaseOf } from './site-databases.ts';

/** Not the site's own turn, so that stopping a statement cancels no import. No site has a slash in its name. */
const turnOf = (site: string): string => `${site}/sql`;

export async function findDataLoss(script: string): Promise<Statement[]> {
  const { losesData, statementsOf } = await import('../../services/database/script/statements.ts');
  return statementsOf(script).filter(losesData);
}

export async function runScript(
  workspace: Workspace,
  siteName: string,
  script: string,
  limit: number,
): Promise<ScriptReport> {
  const site = await workspace.site(siteName);
  const database = databaseOf(site);
  return workspace.databases.inTurn(turnOf(site.name), (service, signal) =>
    service.browse(database, async (connection) => {
      const { runScript: run } = await import('../../services/database/script/run-script.ts');
      // If this fails, the script still stops after the statement.
      const interrupt = (): void =>
        void service
          .browse(database, (other) => other.query('KILL QUERY ?', [connection.threadId]))
          .catch(() => undefined);
      signal.addEventListener('abort', interrupt);
      return run(connection, script, limit, signal).finally(() => signal.removeEventListener('abort', interrupt));
    }),
  );
}

export async function stopScript(workspace: Workspace, site: string): Promise<void> {
  workspace.databases.cancel(turnOf((await workspace.site(site)).name));
}
