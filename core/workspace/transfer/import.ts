// Takes the sites from another server's configuration. That server's files are only read.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { toBuffer, toBytes, toText, type Bytes } from '../../text/bytes.ts';
import { fail, FailureError } from '../failure-error.ts';
import { encodeLike, readDocument, rewrite, toDocument, type FileChange } from '../files/document.ts';
import { siteFileOf, siteNameOf } from '../layout.ts';
import type { Failure, Problem } from '../model/failure.ts';
import type { ImportReport } from '../model/site.ts';
import { setModuleLine, withDependencies } from '../module-switches.ts';
import { settleHttpsPort } from '../port-moves.ts';
import { requireCertificates } from '../site-certificates.ts';
import { nameGiver } from '../sites/names.ts';
import { readSiteFacts } from '../sites/site-file.ts';
import type { SiteFile } from '../sites/site-files.ts';
import type { Workspace } from '../workspace.ts';
import { convertSite, leftOutComments, wantedName, type Draft } from './convert.ts';
import { BLANK, entriesByLine, linesOf, reshape, type Entry } from './entries.ts';
import { findSites, type ForeignSite } from './foreign-sites.ts';
import { withoutStock } from './stock-lines.ts';

/** Each round mends one line in each site. */
const MOST_ROUNDS = 200;

/** Until a ServerRoot line says better: the folder above conf/ or etc/, as XAMPP, MAMP and Apache itself have it. */
function likelyServerRoot(file: string): string {
  const folder = path.dirname(file);
  return folder.replace(/[\\/](?:(?:conf|etc)(?:[\\/]extra)?|conf\.d|sites-\w+)$/, '') || folder;
}

/** Nothing, for a main file. Only its name, where it doesn't lie beside or above the part. */
function mainFileOf(part: string): string | undefined {
  const names = ['httpd.conf', 'apache2.conf'];
  if (names.includes(path.basename(part))) return undefined;
  const candidates = ['..', '../..'].flatMap((up) => names.map((name) => path.join(part, up, name)));
  return candidates.find((file) => existsSync(file)) ?? "the old server's httpd.conf";
}

async function readSites(workspace: Workspace, file: string): Promise<{ sites: ForeignSite[]; leftOut: Problem[] }> {
  if (!path.isAbsolute(file) || !existsSync(file)) fail('bad-input', `There is no file ${file}. Check the path.`);
  const serverRoot = likelyServerRoot(file);
  const { entries, problems } = await workspace.thread.calls.outline(serverRoot, file);
  const stock = withoutStock(entries, toBytes(serverRoot));
  const directives = await workspace.thread.calls.listDirectives();
  const names = new Set(
    directives.flatMap(({ name, contexts }) => (contexts.includes('virtualHost') ? name.toLowerCase() : [])),
  );
  const { sites, leftOut } = findSites(stock.kept, (name) => names.has(name.toLowerCase()));
  return { sites, leftOut: [...problems, ...stock.leftOut, ...leftOut] };
}

const textOf = (entries: readonly Entry[]): Buffer => toBuffer(`${linesOf(entries).join('\n')}\n`);

/** A dry run issues no certificate, so the check goes without the lines that name it. */
const uncertified = (entries: readonly Entry[]): Entry[] =>
  reshape(entries, (entry) => (/^SSLCertificate/.test(entry.name) ? BLANK : entry));

const commentedOut = (entries: readonly Entry[], faulty: Entry): Entry[] =>
  entries.flatMap((entry) => {
    if (entry === faulty) return leftOutComments(entry);
    return entry.children ? { ...entry, children: commentedOut(entry.children, faulty) } : entry;
  });

/** Checks the drafts with the real loader, and mends them until they load. */
class Trial {
  readonly leftOut: Problem[] = [];
  drafts: readonly Draft[];
  modulesSource: Bytes;
  private readonly workspace: Workspace;

  constructor(workspace: Workspace, drafts: readonly Draft[], modulesSource: Bytes) {
    this.workspace = workspace;
    this.drafts = drafts;
    this.modulesSource = modulesSource;
  }

  async run(): Promise<void> {
    for (let round = 0, pending = this.drafts; pending.length > 0; round++) {
      const broken = await this.check(pending);
      const modulesBefore = this.modulesSource;
      for (const draft of pending) {
        const failure = broken.get(draft.name);
        if (failure && round >= MOST_ROUNDS) this.giveUp(draft, failure);
        else if (failure && !(await this.switchOn(draft, failure, modulesBefore))) this.commentOut(draft, failure);
      }
      // A module that is newly on brings the lines inside its <IfModule> to life, in every site.
      pending = this.drafts.filter(({ name }) => broken.has(name) || this.modulesSource !== modulesBefore);
    }
  }

  private async check(drafts: readonly Draft[]): Promise<ReadonlyMap<string, Failure>> {
    const { layout } = this.workspace;
    const main = await readDocument(layout.mainFile);
    // No wildcard finds a file that doesn't exist yet.
    const includes = drafts.map(({ name }) => `\nInclude sites/${name}.conf`).join('');
    const overlay = new Map(
      drafts.map((draft) => [siteFileOf(layout, draft.name), textOf(uncertified(draft.entries))]),
    );
    overlay.set(layout.mainFile, encodeLike(main, main.source + includes));
    const { failure, broken } = await this.workspace.check(
      overlay.set(layout.modulesFile, toBuffer(this.modulesSource)),
    );
    if (failure) throw new FailureError(failure);
    return broken;
  }

  private async switchOn({ changes }: Draft, { fix }: Failure, checked: Bytes): Promise<boolean> {
    if (fix?.kind !== 'enable-module' || setModuleLine(checked, fix.module, true) === checked) return false;
    const names = withDependencies(await this.workspace.thread.calls.listModules(), fix.module);
    this.modulesSource = names.reduce((source, name) => setModuleLine(source, name, true), this.modulesSource);
    changes.add(`It needs mod_${fix.module}, which the import switches on.`);
    return true;
  }

  private commentOut(draft: Draft, failure: Failure): void {
    const entry = entriesByLine(draft.entries)[(failure.line ?? 0) - 1];
    if (!entry?.place) {
      this.giveUp(draft, failure);
      return;
    }
    draft.entries = commentedOut(draft.entries, entry);
    const guards = /^(?:Auth|Require|Allow|Deny|Order)/i.test(entry.name) ? ' Check who has access without it.' : '';
    draft.changes.add(`${toText(entry.name)} is commented out, because Roost can't use that line.${guards}`);
    const problem = { severity: 'warning', message: failure.message, ...entry.place } as const;
    if (!this.leftOut.some(({ file, line }) => file === problem.file && line === problem.line))
      this.leftOut.push(problem);
  }

  private giveUp(draft: Draft, { message }: Failure): void {
    this.drafts = this.drafts.filter((other) => other !== draft);
    this.leftOut.push({ severity: 'error', message: `The site ${draft.name} doesn't load. ${message}` });
  }
}

function isSame(site: ForeignSite, { name, settings: { documentRoot, serverName, aliases } }: SiteFile): boolean {
  const sameRoot = documentRoot === (site.documentRoot === undefined ? '' : path.resolve(toText(site.documentRoot)));
  return sameRoot && (name === wantedName(site) || [serverName, ...aliases].includes(site.serverName));
}

async function plan(
  workspace: Workspace,
  sites: readonly ForeignSite[],
  mainFile: string | undefined,
): Promise<ImportReport & { files: FileChange[] }> {
  const { layout } = workspace;
  const existing = await workspace.sites();
  const takeName = nameGiver(existing);
  const leftOut: Problem[] = [];
  const drafts = sites.flatMap((site) => {
    const same = existing.find((one) => isSame(site, one));
    if (same)
      leftOut.push({ severity: 'warning', message: `Roost has this site already, as ${same.name}.`, ...site.place });
    return same ? [] : convertSite(site, takeName(wantedName(site)), mainFile);
  });
  const modules = await readDocument(layout.modulesFile);
  const trial = new Trial(workspace, drafts, modules.source);
  await trial.run();
  const added = trial.drafts.map((draft) => ({
    path: siteFileOf(layout, draft.name),
    before: undefined,
    after: textOf(draft.entries),
  }));
  return {
    sites: trial.drafts.map(({ name, changes }) => ({ name, changes: [...changes] })),
    leftOut: [...leftOut, ...trial.leftOut],
    files: added.length > 0 ? [rewrite(modules, trial.modulesSource), ...added] : [],
  };
}

async function issueCertificates(workspace: Workspace, files: readonly FileChange[]): Promise<void> {
  const around = await workspace.surroundings();
  const sites = files.flatMap(({ path: configFile, after }) => {
    const name = siteNameOf(workspace.layout, configFile);
    return name === undefined
      ? []
      : { name, configFile, ...readSiteFacts(name, toDocument(configFile, after).source, around) };
  });
  await requireCertificates(workspace.layout, sites);
}

export async function importSites(workspace: Workspace, file: string, dryRun: boolean): Promise<ImportReport> {
  const found = await readSites(workspace, file);
  if (!dryRun && found.sites.some(({ hosts }) => hosts.some(({ isSecure }) => isSecure)))
    await settleHttpsPort(workspace);
  let report: ImportReport = { sites: [], leftOut: [] };
  await workspace.change(async () => {
    const { sites, leftOut, files } = await plan(workspace, found.sites, mainFileOf(file));
    report = { sites, leftOut: [...leftOut, ...found.leftOut] };
    if (dryRun) return [];
    await issueCertificates(workspace, files);
    return files;
  });
  return report;
}
