// Modules that hosts add to Apache, known by how their directives are named.

/** By the name that `<IfModule>` takes. */
const DIRECTIVES: Readonly<Record<string, RegExp>> = {
  LiteSpeed:
    /^(?:Cache(?:Lookup|Engine|KeyModify)|DisableCgiOverride|Ls(?:PHP|Recaptcha|Rewrite|DisableSecAudit)\w*|WordPressProtect)$/i,
  'mod_auth_cas.c': /^CAS(?:Auth|Cert|Cookie|Debug|Gateway|Login|Renew|Root|Scope|Scrub|Timeout|Validate|Version)/i,
  'mod_auth_gssapi.c': /^Gssapi./i,
  'mod_auth_kerb.c': /^Krb./i,
  'mod_auth_mellon.c': /^Mellon./i,
  'mod_auth_mysql.c': /^Auth_?MySQL/i,
  'mod_auth_openidc.c': /^OIDC./i,
  'mod_bw.c': /^(?:(?:Min|Force)?BandWidth\w*|LargeFileLimit|MaxConnection)$/i,
  'mod_cloudflare.c': /^(?:CloudFlare.|DenyAllButCloudFlare$)/i,
  'mod_dav_svn.c': /^SVN./i,
  'mod_evasive20.c': /^DOS./i,
  'mod_fastcgi.c': /^FastCgi./i,
  'mod_fcgid.c':
    /^(?:Fcgid.|FCGIWrapper$|IPC(?:Comm|Connect)Timeout$|MaxRequestLen$|DefaultInitEnv$|PHP_Fix_Pathinfo)/i,
  'mod_geoip.c': /^GeoIP./i,
  'mod_gzip.c': /^mod_gzip_/i,
  'mod_hostinglimits.c': /^LVE./i,
  'mod_ip2location.c': /^IP2Location./i,
  'mod_jk.c': /^Jk./i,
  'mod_limitipconn.c': /^(?:MaxConnPerIP|NoIPLimit|OnlyIPLimit)$/i,
  'mod_lsapi.c': /^lsapi_/i,
  'mod_maxminddb.c': /^MaxMindDB./i,
  'mod_mono.c': /^(?:Add)?Mono./i,
  'mod_passenger.c': /^(?:Passenger.|(?:Rails|Rack)(?:AutoDetect|BaseURI|Env|Ruby|SpawnMethod)$)/i,
  'mod_perl.c': /^<?Perl/i,
  'mod_python.c': /^Python./i,
  'mod_qos.c': /^QS_/i,
  'mod_rpaf.c': /^RPAF./i,
  'mod_ruid2.c': /^R(?:Mode|UidGid|Groups|DefaultUidGid|MinUidGid|DocumentChRoot)$/i,
  // Its first version, whose lines linger in many files.
  'mod_security.c': /^Sec(?:Filter|ChrootDir)/i,
  'mod_security2.c':
    /^Sec(?:Action|Argument|Audit|Collection|Component|Conn|Content|Cookie|Data|Debug|Default|Geo|Hash|Marker|Pcre|Remote|Request|Response|Rule|Server|Status|Stream|Tmp|Unicode|Upload|WebApp)/i,
  'mod_shib.c': /^Shib./i,
  'mod_suphp.c': /^suPHP_/i,
  'mod_wsgi.c': /^WSGI./i,
  'mod_xsendfile.c': /^XSendFile/i,
  mpm_itk_module: /^(?:Assign(?:User|Group)ID\w*|MaxClientsVHost|NiceValue|Limit[UG]IDRange)$/i,
  pagespeed_module: /^<?ModPagespeed/i,
};

export interface ThirdPartyModule {
  /** Such as `mod_fcgid`. */
  readonly name: string;
  /** The argument of `<IfModule>` that asks for it. */
  readonly test: string;
}

export function thirdPartyModuleOf(directive: string): ThirdPartyModule | undefined {
  const [test] = Object.entries(DIRECTIVES).find(([, names]) => names.test(directive)) ?? [];
  return test === undefined ? undefined : { name: test.replace(/\.c$/, '').replace(/^(.*)_module$/, 'mod_$1'), test };
}
