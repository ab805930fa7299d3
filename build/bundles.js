// What each part of dist/ is made from. Every function returns the paths of the modules that it bundled.
// Bundles sit exactly two folders below the package root, which is how the code finds assets/ and its siblings.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { packIcuData } from './icu-data.js';
import { trimMimeTypes } from './mime-types.js';

const bundledModules = ({ output }) => output.flatMap((file) => file.moduleIds ?? []);

async function bundleForNode(input, output) {
  const result = await build({
    input,
    platform: 'node',
    external: ['electron', /^@php-wasm\//],
    // Electron 25, the oldest runtime that Roost is tested on, has Node 18.
    transform: { target: 'node18.15' },
    // Its build for Node reports to a tracing channel, which Node 18.15 lacks. This one is the same cache without that.
    resolve: { alias: { 'lru-cache': path.resolve('node_modules/lru-cache/dist/esm/browser/index.js') } },
    plugins: [trimMimeTypes],
    onLog(level, log, report) {
      // Left alone, a mistyped import would become a require() that fails on the user's machine.
      report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    output: {
      format: 'cjs',
      strict: true,
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      comments: false,
      ...output,
    },
  });
  return bundledModules(result);
}

/** Each thread has to ask for Node's cache itself, ahead of the files that it loads. Node 20 has none. */
const compileCache = ({ name, isEntry }) =>
  isEntry && ['cli', 'server-thread'].includes(name) ? "require('node:module').enableCompileCache?.();" : '';

async function core() {
  const entries = {
    cli: 'core/cli/main.ts',
    'server-thread': 'core/workspace/thread/main.ts',
    'embedded-php': 'core/php/embedded/main.ts',
    'embedded-php-attendant': 'core/php/embedded/attendant.ts',
  };
  const dir = 'dist/core';
  const modules = await bundleForNode(entries, { dir, cleanDir: true, intro: compileCache });
  packIcuData();
  fs.chmodSync(`${dir}/cli.cjs`, 0o755);
  return modules;
}

async function electron() {
  const dir = 'dist/electron';
  return [
    ...(await bundleForNode({ main: 'electron/main.ts' }, { dir, cleanDir: true })),
    // A sandboxed preload script cannot require other files.
    ...(await bundleForNode({ preload: 'electron/preload.ts' }, { dir, codeSplitting: false })),
  ];
}

async function renderer() {
  const vite = await import('vite');
  const results = await vite.build({ configFile: 'renderer/vite.config.ts', logLevel: 'warn' });
  return [results].flat().flatMap(bundledModules);
}

export const bundles = { core, electron, renderer };
