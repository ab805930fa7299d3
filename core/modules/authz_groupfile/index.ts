import type { DataFile } from '../../config/data-files.ts';
import { underAuthConfig } from '../../config/directive.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { trimSpace } from '../../config/syntax.ts';
import { splitWords } from '../../config/words.ts';
import {
  authzProviders,
  fileGroups,
  grantIf,
  listedNames,
  type AuthzProvider,
  type Requirement,
} from '../../auth/providers.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { accountFiles } from '../../auth/account-files.ts';
import { defineModule } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';

const settings = defineSettings<{ file: DataFile | undefined }>({ file: undefined });

/** Each user's groups, in lower case, since Apache ignores the case of a group's name. */
const readGroups = accountFiles('authz_groupfile', (lines) => {
  const groups = new Map<Bytes, Set<Bytes>>();
  for (const { name, rest } of lines)
    for (const user of splitWords(rest))
      groups.set(user, (groups.get(user) ?? new Set<Bytes>()).add(lowerCase(trimSpace(name))));
  return groups;
});

/** The log codes for: no AuthGroupFile, a file that can't be read, and a user who isn't in it. */
type Codes = readonly [string, string, string];

function groupsOf(request: Request, user: Bytes, codes: Codes, origin: Origin): Set<Bytes> | undefined {
  const { file } = request.config.get(settings);
  if (!file) {
    request.log('authz_groupfile', 'error', codes[0], 'Access is by group, but there is no AuthGroupFile.', origin);
    return undefined;
  }
  try {
    const groups = readGroups(request, file.path).get(user);
    if (!groups)
      request.log('authz_groupfile', 'error', codes[2], `The user ${user} is in no group of ${file.path}.`, origin);
    return groups;
  } catch (error) {
    const text = `The group file ${file.path} can't be read: ${messageOf(error)}`;
    request.log('authz_groupfile', 'error', codes[1], text, file.origin, error);
    return undefined;
  }
}

const memberOf =
  (origin: Origin, codes: Codes, wanted: (request: Waitable) => readonly Bytes[]): Requirement =>
  (request) => {
    if (request.access.user === undefined) return 'needs-user';
    const groups = groupsOf(request, request.access.user, codes, origin);
    return grantIf(groups !== undefined && wanted(request).some((name) => groups.has(lowerCase(name))));
  };

const group: AuthzProvider = (line, text) => {
  const names = parseStringExpression(line, text, { module: 'authz_groupfile', failureCode: 'AH02592' });
  return memberOf(line.origin, ['AH01664', 'AH01665', 'AH01666'], (request) => listedNames(names.expand(request)));
};

const fileGroup: AuthzProvider = (line) => {
  const { modules } = line.reading;
  const groupOf = modules.extension(fileGroups, 'owner');
  if (!groupOf) line.warn('"Require file-group" lets nobody in while mod_authz_owner is off.');
  return memberOf(line.origin, ['AH01668', 'AH01669', 'AH01670'], (request) => [groupOf?.(request) ?? []].flat());
};

export const authzGroupfileModule = defineModule({
  name: 'authz_groupfile',
  summary: 'Grants access by the groups in a text file: Require group.',
  requires: ['authz_core'],
  directives: {
    AuthGroupFile: {
      syntax: 'file',
      ...underAuthConfig,
      help: 'The file of groups, each on a line such as "staff: ann bob". A relative path starts at ServerRoot.',
      takes: 1,
      apply: (line) => (line.settings(settings).file = line.dataFile()),
    },
  },
  provides: [authzProviders.offer('group', group), authzProviders.offer('file-group', fileGroup)],
});
