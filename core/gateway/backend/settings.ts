// mod_proxy's settings, as far as the modules that speak to backends read them.
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Request } from '../../request/request.ts';

/** Turns the backend's name for something into the public one. */
export interface Reversal {
  readonly backend: Bytes;
  readonly front: Bytes;
  readonly interpolate: boolean;
  readonly origin: Origin;
}

export interface BackendSettings {
  preserveHost: boolean;
  addHeaders: boolean;
  forwardContinue: boolean;
  interpolate: boolean;
  /** The statuses that get the server's own error page. An empty list stands for all errors. */
  overriddenErrors: readonly number[] | undefined;
  via: 'off' | 'on' | 'full' | 'block';
  badHeader: 'error' | 'ignore' | 'body';
  timeoutMs: number | undefined;
  sourceAddress: string | undefined;
  locations: Reversal[];
  cookieDomains: Reversal[];
  cookiePaths: Reversal[];
}

export const backendSettings = defineSettings<BackendSettings>(
  {
    preserveHost: false,
    addHeaders: true,
    forwardContinue: true,
    interpolate: false,
    overriddenErrors: undefined,
    via: 'off',
    badHeader: 'error',
    timeoutMs: undefined,
    sourceAddress: undefined,
    locations: [],
    cookieDomains: [],
    cookiePaths: [],
  },
  (inherited, own) => ({
    ...inherited,
    ...own,
    locations: [...inherited.locations, ...(own.locations ?? [])],
    cookieDomains: [...inherited.cookieDomains, ...(own.cookieDomains ?? [])],
    cookiePaths: [...inherited.cookiePaths, ...(own.cookiePaths ?? [])],
  }),
);

/** Fills in `${NAME}` from the request's variables, where both the directive and ProxyPassInterpolateEnv ask for it. */
export const interpolated = (request: Request, text: Bytes, wanted: boolean): Bytes =>
  wanted && request.config.get(backendSettings).interpolate
    ? text.replace(/\$\{([^}]*)\}/g, (_, name: string) => request.env.get(name) ?? '')
    : text;

/** Whether ProxyErrorOverride replaces the backend's page for the request's status. */
export function overridesError({ config, response }: Request): boolean {
  const statuses =
    response.status >= 400 && response.status < 600 ? config.get(backendSettings).overriddenErrors : undefined;
  return statuses !== undefined && (statuses.length === 0 || statuses.includes(response.status));
}
