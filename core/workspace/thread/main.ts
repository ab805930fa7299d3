// The entry point of the server's thread.
import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { MODULES } from '../../modules/list.ts';
import { describeDirectives, describeModules, describePhpVersions } from './catalog.ts';
import { Engine } from './engine.ts';
import { outline, outlineSite } from './outline.ts';
import { channelOver, type HostCalls, type ThreadCalls } from './protocol.ts';
import { RequestList } from './request-list.ts';

if (!parentPort) throw new Error('This file runs only as a worker thread.');

const requests = new RequestList({
  requests: (entries) => void host.requests.asEvent(entries),
  siteFailed: (site) => void host.siteFailed.asEvent(site),
});
const engine = new Engine(requests, { database: (name) => host.database(name) }, (site, url) =>
  host.showUrl(site, url).catch(() => false),
);

const calls: ThreadCalls = {
  listModules: () => describeModules(MODULES),
  listDirectives: () => describeDirectives(MODULES),
  listPhpVersions: describePhpVersions,
  loadAhead: (home) => engine.loadAhead(home),
  check: (source) => engine.check(source),
  checkHtaccess: (source, files) => engine.checkHtaccess(source, files),
  checkRedirects: (source, sites) => engine.checkRedirects(source, sites),
  outline,
  outlineSite,
  apply: (source) => engine.apply(source),
  stop: () => engine.stop(),
  explain: (source, question) => engine.explain(source, question),
  listRequests: (site) => requests.list(site),
  findRequest: (id) => requests.find(id),
  clearRequests: (site) => requests.clear(site),
  followRequests: (on) => requests.follow(on),
};

const host = createBirpc<HostCalls, ThreadCalls>(calls, channelOver(parentPort));
