// How URLs are read and how far the server goes in following them.
import { serverOrHost, underFileInfo, type Directives } from '../../config/directive.ts';
import { setsChoice, setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { reasonPhrase } from '../../http/status.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { directorySettings, errorDocumentSettings, serverSettings } from '../../request/settings/core-settings.ts';
import { isUrl } from '../../request/url.ts';

function setErrorDocument(line: Line): void {
  const status = parseInt(line.arg(), 10);
  const text = line.arg(1);
  if (reasonPhrase(status) === undefined) line.fail(`${line.arg()} is not a status that Apache knows.`);
  const kind = !text.includes(' ') && (text.startsWith('/') || isUrl(text)) ? 'location' : 'message';
  if (status === 401 && kind === 'location' && !text.startsWith('/')) {
    const message = 'ErrorDocument 401 is ignored with a full URL, since a redirect would never ask for the password.';
    line.warn(message, 'AH00113');
    return;
  }
  line.settings(errorDocumentSettings)[status] =
    text.toLowerCase() === 'default'
      ? undefined
      : {
          kind,
          value: parseStringExpression(line, text, { module: 'core', failureCode: 'AH02841' }),
          origin: line.origin,
        };
}

export const mappingDirectives: Directives = {
  AcceptPathInfo: {
    ...setsChoice(directorySettings, 'acceptPathInfo', { On: true, Off: false, Default: undefined }),
    ...underFileInfo,
    help: "Whether a URL may go on after a file's name. By default scripts accept that, and plain files don't.",
  },
  AllowEncodedSlashes: {
    ...setsChoice(serverSettings, 'encodedSlashes', { On: 'decode', Off: 'refuse', NoDecode: 'keep' }),
    contexts: serverOrHost,
    help: "Whether a path may hold %2F. Off answers 404. A virtual host doesn't inherit it.",
  },
  MergeSlashes: {
    ...setsFlag(serverSettings, 'mergeSlashes'),
    contexts: serverOrHost,
    help: 'Treats repeated slashes in a path as one.',
  },
  LimitInternalRecursion: {
    syntax: 'redirects [subrequest-depth]',
    contexts: serverOrHost,
    default: '10',
    help: 'How many internal redirects, and how deep subrequests, one request may lead to.',
    takes: [1, 2],
    apply: (line) => {
      const own = line.settings(serverSettings);
      own.maxRedirects = leadingInteger(line, 1);
      own.maxSubrequestDepth = leadingInteger(line, 1, line.args.length - 1);
    },
  },
  ErrorDocument: {
    syntax: 'status /path|URL|"message"|default',
    ...underFileInfo,
    help: 'What to send for an error: a page of this site, a redirect or a message.',
    takes: 2,
    apply: setErrorDocument,
  },
};
