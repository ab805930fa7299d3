// TypeScript has these only among its types for browsers.
declare namespace WebAssembly {
  type Imports = Record<string, Record<string, unknown>>;
  type Module = object;

  interface Instance {
    readonly exports: unknown;
  }

  interface Instantiated {
    readonly instance: Instance;
    readonly module: Module;
  }

  function instantiate(code: Uint8Array, imports: Imports): Promise<Instantiated>;
}
