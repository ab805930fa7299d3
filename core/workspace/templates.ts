// The text of the main files, as a new workspace gets them. `roost serve` shares the defaults.
import { sectionLines } from '../config/edit.ts';
import type { Bytes } from '../text/bytes.ts';

/** What a typical shared host has on, and what the site form needs. */
const USUAL_MODULES = new Set(
  `access_compat actions alias auth_basic authn_core authn_file authz_core authz_groupfile authz_host authz_user
   autoindex brotli cgi deflate dir env expires filter headers http2 include mime negotiation php proxy proxy_fcgi
   proxy_http proxy_wstunnel rewrite setenvif socache_shmcb ssl`.split(/\s+/),
);

export const isUsualModule = (name: string): boolean => USUAL_MODULES.has(name);

export const loadModuleLine = (name: string): Bytes => `LoadModule ${name}_module modules/mod_${name}.so`;

export function modulesText(names: readonly string[]): Bytes {
  const lines = [...names].sort().map((name) => (isUsualModule(name) ? '' : '#') + loadModuleLine(name));
  return `# A module is off if its line is commented out or missing. Roost's modules are built in: the path is ignored.
${lines.join('\n')}
`;
}

/** "Satisfy Any" in a .htaccess file would otherwise let everyone past the Require line. */
export const DENIED = ['Require all denied', ...sectionLines('IfModule', 'access_compat_module', ['Satisfy All'])];

/** Both kinds of section are merged after the .htaccess files, which so can't undo them by accident. */
export const HIDDEN_FILES: readonly Bytes[] = [
  '# Never serve .htaccess, .htpasswd, .git or .env: not under these names, and not by an alias or a rewrite.',
  ...sectionLines('LocationMatch', String.raw`"(?i)/\.(ht|git|env)"`, DENIED),
  ...sectionLines('DirectoryMatch', String.raw`"(?i)/\.(git/|(ht|git|env)[^/]*$)"`, DENIED),
];

export const DEFAULTS: Bytes = String.raw`ServerName localhost
LogFormat "%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\"" combined

# Nothing on this disk is served, except what a site grants.
<Directory "/">
    Options FollowSymLinks
    AllowOverride None
    Require all denied
</Directory>
<FilesMatch "(?i)^\.ht">
    Require all denied
</FilesMatch>

<IfModule dir_module>
    DirectoryIndex index.php index.html index.htm
</IfModule>

<FilesMatch "(?i)\.(php|phtml|phar)$">
    SetHandler application/x-httpd-php
</FilesMatch>
<IfModule roost_module>
    # A script that nothing runs is refused, where Apache would send it as text, passwords and all.
    RoostHidePhpSource On
    # So is a symbolic link to .env or into .git, which the sites' rules can't see through.
    RoostHideLinkedSecrets On
</IfModule>
`;

const UNKNOWN_HOST_PAGE = [
  "<!doctype html><html lang='en'><meta name='color-scheme' content='light dark'><title>No such site</title>",
  "<body style='font: 16px/1.5 system-ui; max-width: 34em; margin: 20vh auto; padding: 0 1em'>",
  '<h1>No site has this name</h1><p>Roost is running, but serves nothing at this address.',
  ' Its window lists your sites, and so does <code>roost sites</code>.',
].join('\\\n');

export const UNKNOWN_HOST_NAME = 'unknown.invalid';

/** The body of a virtual host that reaches no file, whichever modules are on. */
export const UNKNOWN_HOST: readonly Bytes[] = [
  `ServerName ${UNKNOWN_HOST_NAME}`,
  'ErrorDocument 403 "${NO_SUCH_SITE}"',
  'ErrorDocument 404 "${NO_SUCH_SITE}"',
  ...sectionLines('IfModule', 'alias_module', ['Redirect 404 /']),
  ...sectionLines('Location', '"/"', ['Require all denied']),
];

export const UNKNOWN_HOST_DEFINITION: Bytes = `Define NO_SUCH_SITE "\\\n${UNKNOWN_HOST_PAGE}"`;

/** How a site's file names the workspace's ports. */
export const HTTP_ADDRESS = '*:${HTTP_PORT}';
export const HTTPS_ADDRESS = '*:${HTTPS_PORT}';

/** The certificate of the virtual host for unknown names. */
export const DEFAULT_CERTIFICATE = '_default';

export const certificateLines = (name: string): Bytes[] => [
  'SSLEngine on',
  `SSLCertificateFile certs/${name}.crt`,
  `SSLCertificateKeyFile certs/${name}.key`,
];

export function mainText(httpPort: number, httpsPort: number, addresses: readonly string[]): Bytes {
  const secure = sectionLines('IfModule', 'ssl_module', [
    ...addresses.map((address) => `Listen ${address}:\${HTTPS_PORT} https`),
    ...sectionLines('VirtualHost', HTTPS_ADDRESS, [...certificateLines(DEFAULT_CERTIFICATE), ...UNKNOWN_HOST]),
  ]);
  return `# Roost's main configuration, in Apache's syntax. Edit it as you like: saving applies it.
# Relative paths start at this file's folder.

# Change a port here, and the listeners and every site follow.
Define HTTP_PORT ${String(httpPort)}
Define HTTPS_PORT ${String(httpsPort)}

${addresses.map((address) => `Listen ${address}:\${HTTP_PORT}`).join('\n')}

<IfModule roost_module>
    # Error pages say what went wrong, to this machine only.
    RoostShowCauses On
    # On reads a byte-order mark, UTF-16 and the like as badly as Apache does.
    RoostStrictFiles Off
</IfModule>

Include modules.conf

ErrorLog logs/error.log
LogLevel warn
${DEFAULTS}
<IfModule http2_module>
    Protocols h2 http/1.1
</IfModule>

# The first virtual host on a port answers for the names that no site has.
${UNKNOWN_HOST_DEFINITION}
${sectionLines('VirtualHost', HTTP_ADDRESS, UNKNOWN_HOST).join('\n')}

# The HTTPS port opens when the first site switches HTTPS on, which makes this certificate.
${sectionLines('IfFile', `certs/${DEFAULT_CERTIFICATE}.crt`, secure).join('\n')}

IncludeOptional sites/*.conf
`;
}
