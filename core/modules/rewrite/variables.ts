// What %{NAME} gives in a rule or condition. An unknown name gives nothing, without complaint.
import { TIME_VARIABLES } from '../../expr/time.ts';
import { expressionFunctions } from '../../request/expressions/expression-library.ts';
import { mayLookUp } from '../../request/expressions/file-tests.ts';
import {
  HEADER_VARIABLES,
  REQUEST_VARIABLES,
  systemVariable,
  type Variable,
} from '../../request/expressions/variables.ts';
import { lookUpFile, lookUpUri } from '../../request/pipeline/subrequest.ts';
import { alongWith, type Request, type Waitable } from '../../request/request.ts';
import { upperCase, type Bytes } from '../../text/bytes.ts';
import type { Pass } from './pass.ts';

type Reader = (pass: Pass) => Bytes;

/** Expressions have these, and mod_rewrite does not. */
const EXPRESSIONS_ONLY =
  /^(?:DOCUMENT_URI|LAST_MODIFIED|CONTENT_TYPE|HANDLER|HTTP2|REQUEST_STATUS|\w+_LOG_ID|SERVER_PROTOCOL_\w+)$/;

function header(name: Bytes): Reader {
  const varies = name.toLowerCase() !== 'host';
  return ({ request, headersRead }) => {
    const value = request.headersIn.get(name);
    if (value !== undefined && varies) headersRead.push(name);
    return value ?? '';
  };
}

const environment =
  (name: Bytes): Reader =>
  ({ request }) =>
    request.notes.get(name) ?? request.env.get(name) ?? systemVariable(request.configuration.reading, name) ?? '';

const sslVariable =
  (name: Bytes): Reader =>
  ({ request }) =>
    request.configuration.reading.modules.extension(expressionFunctions, 'ssl')?.(request, name) ?? '';

/** Reads a variable as it will be once the URL in hand has passed all phases. */
function lookAhead(name: Bytes, subrequestOf: (request: Waitable, subject: Bytes) => Request): Reader {
  const read = variableNamed(name);
  return (pass) => {
    const { request } = pass;
    if (!mayLookUp(request)) return '';
    pass.request = alongWith(request, subrequestOf(request, pass.subject));
    const value = read(pass);
    pass.request = request;
    return value;
  };
}

const fileSubrequest = (request: Waitable, subject: Bytes): Request =>
  lookUpFile(request, subject.startsWith('/') ? lookUpUri(request, subject).mapped.filename : subject);

const PREFIXES = new Map(
  Object.entries<(name: Bytes) => Reader>({
    'ENV:': environment,
    'HTTP:': header,
    'SSL:': sslVariable,
    'LA-U:': (name) => lookAhead(name, lookUpUri),
    'LA-F:': (name) => lookAhead(name, fileSubrequest),
  }),
);

function plainVariable(name: Bytes): Variable | undefined {
  if (name === 'SERVER_ADDR') return ({ connection }) => connection.localAddress;
  return EXPRESSIONS_ONLY.test(name) ? undefined : (REQUEST_VARIABLES.get(name) ?? TIME_VARIABLES.get(name));
}

export function variableNamed(written: Bytes): Reader {
  const name = upperCase(written);
  const prefix = name.slice(0, name.indexOf(':') + 1);
  const prefixed = PREFIXES.get(prefix);
  if (prefixed) return prefixed(written.slice(prefix.length));
  const field = HEADER_VARIABLES.get(name);
  if (field !== undefined) return header(field);
  const read = plainVariable(name);
  const missing = name === 'SCRIPT_USER' || name === 'SCRIPT_GROUP' ? '<unknown>' : '';
  return ({ request }) => read?.(request) ?? missing;
}
