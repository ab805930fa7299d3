// Starts PHP's WebAssembly build, with this machine's files, network and programs in its reach.
import { File } from 'node:buffer';
import { spawn } from 'node:child_process';
import { webcrypto } from 'node:crypto';
import fs from 'node:fs';
import type { EmscriptenOptions, PHP, SpawnHandler } from '@php-wasm/universal';
import { guestPath, guestRoots } from '../../../platform/php-locations.ts';
import type { EmbeddedSetup } from './channel.ts';
import { Instance } from './instance.ts';
import { installIntl, INTL_FOLDER } from './intl.ts';
import { lookUp } from './names.ts';
import { writeIni } from './php-ini.ts';
import { TcpSocket } from './tcp-socket.ts';
import type { TimeLimit } from './time-limit.ts';

/** Emscripten's file system, as far as the library has no method for it. */
export interface Files {
  readonly ErrnoError: new (code: number) => Error;
  lookupPath(path: string): { node: object };
  registerDevice(device: number, operations: object): void;
  stat(path: string): { rdev: number };
  writeFile(path: string, content: string | Uint8Array): void;
}

export interface PhpRuntime {
  readonly php: PHP;
  readonly files: Files;
  readonly instance: Instance;
}

async function mountDisk(php: PHP): Promise<void> {
  for (const root of guestRoots(() => fs.readdirSync('/'))) {
    if (!fs.existsSync(root) || !fs.statSync(root).isDirectory()) continue;
    await php.mount(guestPath(root).replace(/\/$/, ''), (_, files, point) => {
      const disk = files.filesystems.NODEFS;
      if (!disk) throw new Error('this build has no access to the disk');
      php.mkdir(point);
      files.mount(disk, { root: fs.realpathSync(root) }, point);
      return () => undefined;
    });
  }
}

const startProgram: SpawnHandler = (command, args, options = {}) => {
  const child = spawn(command, args, { ...options, shell: args.length === 0 });
  // The library's type wants any text to do as an encoding, and Node's doesn't.
  return child as typeof child & ReturnType<SpawnHandler>;
};

export async function startPhp(setup: EmbeddedSetup, limit: TimeLimit): Promise<PhpRuntime> {
  // The packages expect these globals, which Node 18 lacks.
  if (!('File' in globalThis)) Object.assign(globalThis, { File });
  if (!('crypto' in globalThis)) Object.assign(globalThis, { crypto: webcrypto });
  const [{ PHP, loadPHPRuntime }, build] = await Promise.all([
    import('@php-wasm/universal'),
    import('@php-wasm/node-8-4'),
  ]);
  const loader = await build.getPHPLoaderModule();
  const instance = new Instance(loader.dependencyFilename, limit);
  let files: Files | undefined;
  const options: EmscriptenOptions = {
    processId: process.pid,
    debug: false,
    ENV: { ICU_DATA: INTL_FOLDER },
    websocket: { decorator: () => TcpSocket },
    instantiateWasm: (imports, receive) =>
      void instance.instantiate(imports).then((made) => receive(made.instance, made.module)),
    onRuntimeInitialized: (module: { FS: Files }) => (files = module.FS),
  };
  const php = new PHP(await loadPHPRuntime(loader, options));
  if (!files) throw new Error('this build has no file system');
  await php.setSpawnHandler(startProgram);
  php.onMessage(lookUp);
  await mountDisk(php);
  writeIni(php, setup, [installIntl(files, await build.getIntlExtensionPath())]);
  return { php, files, instance };
}
