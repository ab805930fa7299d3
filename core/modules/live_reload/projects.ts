// The server's projects, by document root. They outlive a reload of the configuration.
import type { Configuration } from '../../request/configuration.ts';
import type { Request } from '../../request/request.ts';
import type { Runtime } from '../../request/runtime.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import type { State } from '../../request/store.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import { Project } from './project.ts';
import { ScriptRuns } from './script-runs.ts';

const projects: State<Map<Bytes, Project>, Runtime> = {
  create: () => new Map(),
  dispose: async (known) => {
    await Promise.all(Array.from(known.values(), (project) => project.close()));
  },
};

/** The live one, and during a reload the next. */
const configurations: State<Set<Configuration>, Runtime> = { create: () => new Set() };

export function projectOf({ runtime, host }: Request): Project {
  const known = runtime.services.get(projects);
  const { documentRoot } = host.config.get(serverSettings);
  let project = known.get(documentRoot);
  if (!project) {
    project = new Project(toText(documentRoot), new ScriptRuns(runtime.startedAt), (message) =>
      runtime.log(host, 'live_reload', 'warn', undefined, message),
    );
    known.set(documentRoot, project);
  }
  return project;
}

/** A socket outlives its listener, so a phone would go on hearing file names after sharing has stopped. */
export function followConfiguration(configuration: Configuration, runtime: Runtime): () => void {
  const current = runtime.services.get(configurations).add(configuration);
  return () => {
    current.delete(configuration);
    for (const project of runtime.services.peek(projects)?.values() ?? []) project.keepPagesOf([...current]);
  };
}
