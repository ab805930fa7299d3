import fs from 'node:fs';
import { groupName, userName } from '../../platform/accounts.ts';
import { authzProviders, fileGroups, type AuthzProvider } from '../../auth/providers.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';

function ownersOf(request: Request): { uid: number; gid: number } | undefined {
  try {
    return fs.statSync(diskPath(request.mapped.filename));
  } catch {
    return undefined;
  }
}

const fileOwner: AuthzProvider = (line) => (request) => {
  const { user } = request.access;
  const { filename } = request.mapped;
  if (user === undefined) return 'needs-user';
  const owners = ownersOf(request);
  const owner = owners && userName(owners.uid);
  if (owner === user) return 'granted';
  const [code, text] = !owners
    ? ['AH01634', `${filename} does not exist, so it has no owner.`]
    : ['AH01637', `${filename} belongs to ${owner ?? String(owners.uid)}, not to ${user}.`];
  request.log('authz_owner', 'error', code, text, line.origin);
  return 'denied';
};

function groupOfFile(request: Request): Bytes | undefined {
  const owners = ownersOf(request);
  const group = owners && groupName(owners.gid);
  if (group === undefined) {
    const text = `The group of ${request.mapped.filename} is not known.`;
    request.log('authz_owner', 'error', owners ? 'AH01641' : 'AH01639', text);
  }
  return group;
}

export const authzOwnerModule = defineModule({
  name: 'authz_owner',
  summary: "Grants access to a file's owner or group: Require file-owner and file-group.",
  requires: ['authz_core'],
  provides: [authzProviders.offer('file-owner', fileOwner), fileGroups.offer('owner', groupOfFile)],
});
