// Starts PHP's WebAssembly build, with this machine's files, network and programs in its reach.
import { File } from 'node:buffer';
import { webcrypto } from 'node:crypto';
import type { EmscriptenOptions, PHP, SpawnHandler } from '@php-wasm/universal';
import { startAttached } from '../../platform/run.ts';
import type { EmbeddedSetup } from './channel.ts';
import { leaveRefusalsToSystem, mountDisk, type Files } from './files.ts';
import { Instance } from './instance.ts';
import { installIntl, INTL_FOLDER } from './intl.ts';
import { lookUp } from './names.ts';
import { writeIni } from './php-ini.ts';
import type { Sockets } from './sockets.ts';
import type { TimeLimit } from './time-limit.ts';

export interface PhpRuntime {
  readonly php: PHP;
  readonly files: Files;
  readonly instance: Instance;
}

/** For `exec()` and its kin. As under any PHP, these programs are in its group, and end when its supervisor ends it. */
const startProgram: SpawnHandler = (program, args, options = {}) => {
  const child = startAttached({ program, args }, { ...options, shell: args.length === 0 });
  // The library's type wants any text to do as an encoding, and Node's doesn't.
  return child as typeof child & ReturnType<SpawnHandler>;
};

export async function startPhp(setup: EmbeddedSetup, limit: TimeLimit, sockets: Sockets): Promise<PhpRuntime> {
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
    websocket: { decorator: () => sockets.asConstructor() },
    instantiateWasm: (imports, receive) => {
      sockets.blockIn(imports, (descriptor) => files?.getStream(descriptor)?.node.sock);
      void instance.instantiate(imports).then((made) => receive(made.instance, made.module));
    },
    onRuntimeInitialized: (module: { FS: Files }) => (files = module.FS),
  };
  const php = new PHP(await loadPHPRuntime(loader, options));
  if (!files) throw new Error('this build has no file system');
  await php.setSpawnHandler(startProgram);
  php.onMessage(lookUp);
  await mountDisk(php);
  leaveRefusalsToSystem(files);
  writeIni(php, setup, [installIntl(files, await build.getIntlExtensionPath())]);
  return { php, files, instance };
}
