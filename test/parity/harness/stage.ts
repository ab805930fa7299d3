// One run of a case: a folder and ports of its own, and the placeholders that stand for them.
import fs from 'node:fs';
import path from 'node:path';
import { tempFolder } from '../../support/folders.ts';
import { freePort } from '../../support/ports.ts';
import { loadModuleLines } from '../../support/roost.ts';
import { toUnicode, type Case, type CaseFile } from './case-file.ts';
import { LONGEST_TEXT } from './facts.ts';

const DEFAULT_MTIME = new Date('2024-01-02T03:04:05Z');
const MIME_TYPES = path.join(import.meta.dirname, '../common/mime.types');
// Not TMPDIR: sizes, and so ETags and logged byte counts, can depend on the length of the root's path.
const ROOT_PARENT = '/tmp';

function prelude(modules: string[]): string {
  const hasPhp = modules.includes('php');
  return [
    'ServerRoot "@ROOT@"',
    // Debian's mod_php runs under no other MPM.
    ...loadModuleLines([hasPhp ? 'mpm_prefork' : 'mpm_event', 'authz_core', ...modules]),
    ...(modules.includes('mime') ? [`TypesConfig "${MIME_TYPES}"`] : []),
    'User #33',
    'Group #33',
    'StartServers 1',
    'PidFile logs/httpd.pid',
    'DefaultRuntimeDir logs',
    'ErrorLog logs/error.log',
    'Listen 127.0.0.1:@PORT@',
    'ServerName localhost',
    'DocumentRoot "@ROOT@/www"\n',
  ].join('\n');
}

export class Stage {
  readonly values: Record<string, string>;
  readonly #spec: Case;
  readonly #folder = tempFolder({}, ROOT_PARENT);
  #edits = 0;

  /** No port is a number that occurs in `texts`, where masking would mistake it for the port. */
  static async create(spec: Case, services: Record<string, string>, texts: string): Promise<Stage> {
    const values = { ...services };
    for (const name of ['PORT', 'PORT2', 'TLS_PORT', 'CLOSED_PORT']) {
      do values[name] = String(await freePort());
      while (texts.includes(values[name]));
    }
    return new Stage(spec, values);
  }

  private constructor(spec: Case, values: Record<string, string>) {
    this.#spec = spec;
    this.values = { ROOT: `${this.#folder.path}/root`, ...values };
  }

  fill(text: string): string {
    return text.replace(/@([A-Z\d_]+)@/g, (placeholder, name) => this.values[name] ?? placeholder);
  }

  /** The reverse of `fill`. */
  mask(text: string): string {
    // A long text may hold any number by chance, so there a port counts only after a colon or an equals sign.
    const beforePort = text.length > LONGEST_TEXT ? '(?<=[:=])' : '(?<!\\d)';
    let masked = text;
    for (const [name, value] of Object.entries(this.values)) {
      // A path may come back percent-encoded, or in another case.
      const pattern = value.replace(/[^\w/]/g, '\\$&').replaceAll('/', '(?:/|%2f)');
      const whole = /^\d+$/.test(value) ? `${beforePort}${value}(?!\\d)` : pattern;
      masked = masked.replace(new RegExp(whole, 'gi'), (found) => (found === value ? `@${name}@` : `@${name}~@`));
    }
    return masked;
  }

  /** Lays the files out afresh, and returns the server's arguments. */
  layOut(extraConfig = ''): string[] {
    const { modules, config, files, flags } = this.#spec;
    fs.rmSync(this.values.ROOT, { recursive: true, force: true });
    for (const folder of ['www', 'logs']) fs.mkdirSync(this.#path(folder), { recursive: true });
    fs.chmodSync(this.#path('logs'), 0o777);
    for (const file of [...files, { name: 'httpd.conf', text: prelude(modules) + config + extraConfig }])
      this.#put(file);
    this.#pinTimes(this.values.ROOT);
    for (const { name, mtime } of files) if (mtime) fs.utimesSync(this.#path(name), new Date(mtime), new Date(mtime));
    return ['-f', this.#path('httpd.conf'), ...flags.map((flag) => this.fill(flag))];
  }

  /** Each edit gets a fixed time of its own, so that validators change and can still be recorded. */
  write(name: string, bytes: string): void {
    this.#put({ name, text: bytes });
    const time = new Date(Date.UTC(2024, 5, 1, 0, 0, ++this.#edits));
    fs.utimesSync(this.#path(name), time, time);
  }

  remove(name: string): void {
    fs.rmSync(this.#path(name), { recursive: true });
  }

  read(name: string): string {
    return fs.existsSync(this.#path(name)) ? fs.readFileSync(this.#path(name), 'latin1') : '';
  }

  close(): void {
    this.#folder.remove();
  }

  #path(name: string): string {
    return path.join(this.values.ROOT, toUnicode(name));
  }

  #put({ name, text, exec, link }: CaseFile): void {
    const target = this.#path(name);
    const isFolder = name.endsWith('/');
    fs.mkdirSync(isFolder ? target : path.dirname(target), { recursive: true });
    if (link) fs.symlinkSync(this.fill(link), target);
    else if (!isFolder) fs.writeFileSync(target, this.fill(text), { encoding: 'latin1', mode: exec ? 0o755 : 0o644 });
  }

  #pinTimes(folder: string): void {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const child = path.join(folder, entry.name);
      if (entry.isDirectory()) this.#pinTimes(child);
      fs.lutimesSync(child, DEFAULT_MTIME, DEFAULT_MTIME);
    }
  }
}
