// Finds the SMTP servers that a project's settings have it send through.
import { parseEndpoint, parseServerUrl, type Endpoint } from './servers.ts';
import { valuesNamed, type Values } from './values.ts';

export interface MailServer extends Endpoint {
  readonly file: string;
  readonly line: number;
}

const HOST = /^(?!.*(?:imap|pop))(?:.*_)?(?:smtp|e?mail|(?:php)?mailer)(?:_.*)?_?(?:host|hostname|server)$/;
/** The settings that choose between SMTP and some other way of sending. */
const TRANSPORT = /^(?:mail_(?:mailer|driver|default)|(?:wpms_)?mailer|mailer_transport|(?:config_|email_)?protocol)$/;
const MASTER_SWITCH = /^(?:wpms_on|mailonline)$/;

function usesSmtp(values: Values): boolean {
  const transports = valuesNamed(values, TRANSPORT).filter(({ value }) => !/^https?\b/.test(value));
  if (valuesNamed(values, MASTER_SWITCH).some(({ value }) => value === '' || value === '0')) return false;
  return transports.length === 0 || transports.some(({ value }) => /smtp|failover|roundrobin/i.test(value));
}

/** Symfony's DSNs can hold several, and `sendgrid+smtp://KEY@default` stands for that provider's server. */
const serversInDsn = (dsn: string): Endpoint[] =>
  dsn
    .replace(/^\w+\((.*)\)(?:\?.*)?$/, '$1')
    .split(/\s+(?=[\w+]+:\/\/)/)
    .flatMap((url) => {
      const { scheme = '', host = '', port } = parseServerUrl(url) ?? {};
      if (!/^(?:\w+\+)?smtps?$|^gmail$/.test(scheme)) return [];
      return { host: host === 'default' || scheme === 'gmail' ? scheme.replace(/\+.*/, '') : host, port };
    });

export function mailServersIn(values: Values): MailServer[] {
  if (!usesSmtp(values)) return [];
  return [...values].flatMap(([key, candidates]) =>
    candidates.flatMap(({ value, file, line }) => {
      const named = HOST.test(key) ? parseEndpoint(value) : undefined;
      return (named ? [named] : serversInDsn(value)).map((server) => ({ ...server, file, line }));
    }),
  );
}
