// The core module's settings that the pipeline or other modules read.
import type { Overrides } from '../../config/place.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { StringExpression } from '../expressions/expression.ts';
import { serverSoftware } from '../software.ts';

export const NO_OPTIONS = {
  indexes: false,
  includes: false,
  includesExec: false,
  followSymLinks: false,
  symLinksIfOwnerMatch: false,
  execCgi: false,
  multiViews: false,
};

export type Option = keyof typeof NO_OPTIONS;

interface Options extends Record<Option, boolean> {
  /** What was written with + or -. It counts again in each later section that has no bare option. */
  signed: Partial<Record<Option, boolean>>;
  /** Whether the section has a bare option, and so inherits nothing. */
  startsAfresh: boolean;
  origin: Origin | undefined;
}

export const optionSettings = defineSettings<Options>(
  { ...NO_OPTIONS, followSymLinks: true, signed: {}, startsAfresh: false, origin: undefined },
  (inherited, own) => {
    if (own.startsAfresh) return { ...inherited, signed: {}, ...own };
    const signed = { ...inherited.signed, ...own.signed };
    const merged = { ...inherited, ...own, ...signed, signed };
    // +IncludesNOEXEC takes exec away from inherited Includes.
    return own.includes && !own.includesExec && inherited.includes ? { ...merged, includesExec: false } : merged;
  },
);

export interface OverrideSettings extends Overrides {
  /** Where AllowOverride was set. Until it is, Apache reads .htaccess files and allows nothing in them. */
  readonly origin: Origin | undefined;
}

export const overrideSettings = defineSettings<{ -readonly [K in keyof OverrideSettings]: OverrideSettings[K] }>({
  classes: [],
  options: undefined,
  list: [],
  skipForbidden: false,
  skipUnknown: false,
  origin: undefined,
});

export interface ServerSettings {
  documentRoot: Bytes;
  documentRootOrigin: Origin | undefined;
  admin: Bytes;
  accessFileNames: readonly Bytes[];
  encodedSlashes: 'refuse' | 'decode' | 'keep';
  mergeSlashes: boolean;
  strictHostCheck: boolean;
  maxRedirects: number;
  maxSubrequestDepth: number;
  /** The `Server` header. */
  software: string;
  /** Whether the server's own pages tell a client on this machine the cause of an error. */
  showCauses: boolean;
  runtimeDir: Bytes | undefined;
  pidFile: Bytes | undefined;
}

export const serverSettings = defineSettings<ServerSettings>({
  documentRoot: '/var/www/html',
  documentRootOrigin: undefined,
  admin: '[no address given]',
  accessFileNames: ['.htaccess'],
  encodedSlashes: 'refuse',
  mergeSlashes: true,
  strictHostCheck: false,
  maxRedirects: 10,
  maxSubrequestDepth: 10,
  software: serverSoftware('full'),
  showCauses: false,
  runtimeDir: undefined,
  pidFile: undefined,
});

export interface DirectorySettings {
  /** Undefined leaves it to the handler. */
  acceptPathInfo: boolean | undefined;
  defaultCharset: Bytes | undefined;
  canonicalName: 'on' | 'off' | 'dns';
  canonicalPhysicalPort: boolean;
  hostnameLookups: 'off' | 'on' | 'double';
  signature: 'off' | 'on' | 'email';
  /** 0 for no limit. */
  bodyLimit: number;
  maxRanges: number;
  maxRangeOverlaps: number;
  maxRangeReversals: number;
}

export const directorySettings = defineSettings<DirectorySettings>({
  acceptPathInfo: undefined,
  defaultCharset: undefined,
  canonicalName: 'off',
  canonicalPhysicalPort: false,
  hostnameLookups: 'off',
  signature: 'off',
  bodyLimit: 1 << 30,
  maxRanges: 200,
  maxRangeOverlaps: 20,
  maxRangeReversals: 20,
});

export interface ErrorDocument {
  readonly kind: 'message' | 'location';
  readonly value: StringExpression;
  readonly origin: Origin;
}

/** By status. An entry without a value is `ErrorDocument STATUS default`. */
export const errorDocumentSettings = defineSettings<Record<number, ErrorDocument | undefined>>({});

export interface ResourceLimit {
  readonly soft: number | 'max';
  readonly hard: number | 'max' | undefined;
}

export interface ScriptSettings {
  passAuthorization: boolean;
  requestUri: 'original' | 'current';
  qualifyRedirectUrl: boolean;
  cpuSeconds: ResourceLimit | undefined;
  memoryBytes: ResourceLimit | undefined;
  processes: ResourceLimit | undefined;
}

export const scriptSettings = defineSettings<ScriptSettings>({
  passAuthorization: false,
  requestUri: 'original',
  qualifyRedirectUrl: false,
  cpuSeconds: undefined,
  memoryBytes: undefined,
  processes: undefined,
});
