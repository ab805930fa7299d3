// One project's folder and the pages that are open on it. It is watched only while there are some.
import type { FSWatcher } from 'chokidar';
import { errorCode } from '../../platform/system-error.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { changeTime, timeOf } from './change-time.ts';
import { isSince, noticeOf, type Change } from './changes.ts';
import type { Notice } from './client.ts';
import type { ScriptRuns } from './script-runs.ts';
import { isSkipped, isSource, watchedFolder } from './watched-files.ts';

/** Long enough for an editor to finish writing, and for "save all" to be one reload. */
const SETTLE_MS = 30;
/** chokidar drops a file's changes for this long after it has told of one. */
const DEAF_MS = 50;
/** Carries the watch across a reload. */
const LINGER_MS = 3000;

export interface Page {
  /** It knows of no change after this time. */
  readonly since: number;
  /** When the browser set out for it. */
  readonly openedAt: number;
  isServedBy(configuration: Configuration): boolean;
  tell(notice: Notice): void;
  close(): void;
}

export class Project {
  readonly scripts: ScriptRuns;
  private readonly documentRoot: string;
  private readonly log: (message: Bytes) => void;
  private readonly pages = new Set<Page>();
  /** Each file's last change, for a page that connects after it. */
  private readonly settled = new Map<string, Change>();
  private readonly pending = new Map<string, Change>();
  private watcher: Promise<FSWatcher | undefined> | undefined;
  private warning: string | undefined;
  private settling: NodeJS.Timeout | undefined;
  private lingering: NodeJS.Timeout | undefined;

  constructor(documentRoot: string, scripts: ScriptRuns, log: (message: Bytes) => void) {
    this.documentRoot = documentRoot;
    this.scripts = scripts;
    this.log = log;
  }

  /** Gives the function to call when the page has gone. */
  join(page: Page): () => void {
    clearTimeout(this.lingering);
    this.pages.add(page);
    this.watcher ??= this.watch().catch((error: unknown) => {
      this.fail(error);
      return undefined;
    });
    if (this.warning !== undefined) page.tell({ warning: this.warning });
    this.catchUp(
      page,
      [...this.settled.values()].filter((change) => isSince(change, page.since)),
    );
    return () => {
      if (!this.pages.delete(page) || this.pages.size > 0) return;
      this.lingering = setTimeout(() => void this.close(), LINGER_MS);
    };
  }

  tellAll(notice: Notice): void {
    for (const page of this.pages) page.tell(notice);
  }

  keepPagesOf(configurations: readonly Configuration[]): void {
    for (const page of this.pages) if (!configurations.some((one) => page.isServedBy(one))) page.close();
  }

  async close(): Promise<void> {
    const { watcher } = this;
    this.watcher = this.warning = undefined;
    this.pending.clear();
    this.settled.clear();
    clearTimeout(this.lingering);
    clearTimeout(this.settling);
    for (const page of this.pages) page.close();
    this.pages.clear();
    await (await watcher)?.close();
  }

  private async watch(): Promise<FSWatcher> {
    const { watch } = await import('chokidar');
    const folder = watchedFolder(this.documentRoot);
    const ignored = (file: string): boolean => isSkipped(folder, file);
    const watcher = watch(folder, { ignored, alwaysStat: true, ignorePermissionErrors: true });
    let isReady = false;
    watcher.once('ready', () => (isReady = true)).on('error', (error) => this.fail(error));
    return watcher.on('all', (event, file, stats) => {
      if (event.endsWith('Dir')) return;
      const isScanned = event === 'add' && !isReady;
      const at = isScanned && stats ? timeOf(stats) : changeTime(folder, file, stats);
      const change = { file, at, isScanned, mayBeScripts: this.scripts.mayCover(at) };
      // A wiki's pages, an index or an upload: whoever is using the site needn't hear of those.
      if (change.mayBeScripts && !isSource(file)) return;
      if (isScanned && ![...this.pages].some(({ since }) => isSince(change, since))) {
        this.settled.set(file, change);
        return;
      }
      this.pending.set(file, change);
      clearTimeout(this.settling);
      // An empty file is most likely about to be written, and that may be a change that chokidar drops.
      this.settling = setTimeout(() => this.announce(), stats?.size === 0 ? SETTLE_MS + DEAF_MS : SETTLE_MS);
    });
  }

  private announce(): void {
    const changes = [...this.pending.values()];
    this.pending.clear();
    for (const change of changes) this.settled.set(change.file, change);
    for (const page of this.pages) {
      const news = changes.filter((change) => !change.isScanned || isSince(change, page.since));
      if (news.every(({ isScanned }) => isScanned)) this.catchUp(page, news);
      // A page can't see the uploads of its workers, or one that began ahead of its script.
      else page.tell(noticeOf(news, this.scripts.isPosting));
    }
  }

  /** Tells of changes that came before the page had connected. */
  private catchUp(page: Page, missed: readonly Change[]): void {
    if (missed.length === 0) return;
    // A page that lacks what was saved before it was opened came from a cache, and reloading might only bring it again.
    const isCached = missed.some((change) => !isSince(change, page.openedAt));
    // A script that is running may be answering a link that was followed while nothing in the page was watching.
    page.tell(noticeOf(missed, isCached || this.scripts.isRunning));
  }

  private fail(error: unknown): void {
    if (this.warning !== undefined) return;
    const why = ['ENOSPC', 'EMFILE'].includes(errorCode(error))
      ? 'The system has run out of file watches. On Linux, raise fs.inotify.max_user_watches.'
      : messageOf(error);
    this.log(`Live reload will miss some saves. ${why}`);
    this.warning = `Live reload will miss some saves. The site's error log says why.`;
    this.tellAll({ warning: this.warning });
  }
}
