// Every module that Roost has, in the order of their names. Hooks of equal rank run in this order.
import type { Module } from '../request/module.ts';
import { accessCompatModule } from './access_compat/index.ts';
import { actionsModule } from './actions/index.ts';
import { aliasModule } from './alias/index.ts';
import { allowmethodsModule } from './allowmethods/index.ts';
import { asisModule } from './asis/index.ts';
import { authBasicModule } from './auth_basic/index.ts';
import { authDigestModule } from './auth_digest/index.ts';
import { authnCoreModule } from './authn_core/index.ts';
import { authnFileModule } from './authn_file/index.ts';
import { authzCoreModule } from './authz_core/index.ts';
import { authzGroupfileModule } from './authz_groupfile/index.ts';
import { authzHostModule } from './authz_host/index.ts';
import { authzOwnerModule } from './authz_owner/index.ts';
import { authzUserModule } from './authz_user/index.ts';
import { autoindexModule } from './autoindex/index.ts';
import { brotliModule } from './brotli/index.ts';
import { cgiModule, cgidModule } from './cgi/index.ts';
import { coreModule } from './core/index.ts';
import { deflateModule } from './deflate/index.ts';
import { dirModule } from './dir/index.ts';
import { envModule } from './env/index.ts';
import { expiresModule } from './expires/index.ts';
import { filterModule } from './filter/index.ts';
import { headersModule } from './headers/index.ts';
import { http2Module } from './http2/index.ts';
import { includeModule } from './include/index.ts';
import { liveReloadModule } from './live_reload/index.ts';
import { liveUrlModule } from './live_url/index.ts';
import { logConfigModule } from './log_config/index.ts';
import { logioModule } from './logio/index.ts';
import { macroModule } from './macro/index.ts';
import { mimeModule } from './mime/index.ts';
import { processModelModules } from './mpm/index.ts';
import { negotiationModule } from './negotiation/index.ts';
import { phpModule } from './php/index.ts';
import { proxyModule } from './proxy/index.ts';
import { proxyFcgiModule } from './proxy_fcgi/index.ts';
import { proxyHttpModule } from './proxy_http/index.ts';
import { proxyWstunnelModule } from './proxy_wstunnel/index.ts';
import { redirectHelpModule } from './redirect_help/index.ts';
import { remoteipModule } from './remoteip/index.ts';
import { reqtimeoutModule } from './reqtimeout/index.ts';
import { rewriteModule } from './rewrite/index.ts';
import { roostModule } from './roost/index.ts';
import { setenvifModule } from './setenvif/index.ts';
import { soModule } from './so/index.ts';
import { socacheShmcbModule } from './socache_shmcb/index.ts';
import { spelingModule } from './speling/index.ts';
import { sslModule } from './ssl/index.ts';
import { statusModule } from './status/index.ts';
import { substituteModule } from './substitute/index.ts';
import { uniqueIdModule } from './unique_id/index.ts';
import { unixdModule } from './unixd/index.ts';
import { userdirModule } from './userdir/index.ts';
import { versionModule } from './version/index.ts';
import { vhostAliasModule } from './vhost_alias/index.ts';

// prettier-ignore
export const MODULES: readonly Module[] = [
  accessCompatModule,
  actionsModule,
  aliasModule,
  allowmethodsModule,
  asisModule,
  authBasicModule,
  authDigestModule,
  authnCoreModule,
  authnFileModule,
  authzCoreModule,
  authzGroupfileModule,
  authzHostModule,
  authzOwnerModule,
  authzUserModule,
  autoindexModule,
  brotliModule,
  cgiModule,
  cgidModule,
  coreModule,
  ...processModelModules,
  deflateModule,
  dirModule,
  envModule,
  expiresModule,
  filterModule,
  headersModule,
  http2Module,
  includeModule,
  liveReloadModule,
  liveUrlModule,
  logConfigModule,
  logioModule,
  macroModule,
  mimeModule,
  negotiationModule,
  phpModule,
  proxyModule,
  proxyFcgiModule,
  proxyHttpModule,
  proxyWstunnelModule,
  redirectHelpModule,
  remoteipModule,
  reqtimeoutModule,
  rewriteModule,
  roostModule,
  setenvifModule,
  soModule,
  socacheShmcbModule,
  spelingModule,
  sslModule,
  statusModule,
  substituteModule,
  uniqueIdModule,
  unixdModule,
  userdirModule,
  versionModule,
  vhostAliasModule,
];
