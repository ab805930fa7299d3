import { expect } from 'vitest';
import { runProcess } from './processes.ts';
import { makeWorkspace, type TestWorkspace } from './workspace.ts';

/** In the files, `@` stands for the folder that holds them. */
export async function workspaceWith(files: Record<string, string>): Promise<TestWorkspace> {
  const workspace = await makeWorkspace();
  for (const [name, text] of Object.entries(files))
    workspace.folder.write({ [name]: text.replaceAll('@', workspace.folder.path) });
  return workspace;
}

/** Reads Debian's own configuration, and then the exported file. Nothing is started. */
export async function apache(workspace: TestWorkspace, text: string, modules: readonly string[], flag: string) {
  workspace.folder.write({ 'exported.conf': text, 'run/': '' });
  const run = workspace.at('run');
  const env = {
    APACHE_RUN_DIR: run,
    APACHE_LOG_DIR: run,
    APACHE_PID_FILE: `${run}/pid`,
    APACHE_RUN_USER: 'www-data',
    APACHE_RUN_GROUP: 'www-data',
  };
  const loads = modules.flatMap((name) => ['-C', `IncludeOptional /etc/apache2/mods-available/${name}.load`]);
  const { status, stdout, stderr } = await runProcess(
    ['apache2', '-f', '/etc/apache2/apache2.conf', ...loads, '-c', `Include ${workspace.at('exported.conf')}`, flag],
    { env },
  );
  expect(status, stderr).toBe(0);
  expect(stderr).not.toContain('AH00111');
  return stdout;
}
