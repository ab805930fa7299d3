// The names that an expression about a request can use.
import { ExtensionPoint } from '../../config/extensions.ts';
import { patternAt, type Reading } from '../../config/reading.ts';
import { ExprError, type Library } from '../../expr/compile.ts';
import { subnetOperand } from '../../expr/operators.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Request, Waitable } from '../request.ts';
import { ACCESS_TESTS, FILE_FUNCTIONS, FILE_TESTS } from './file-tests.ts';
import { HEADER_VARIABLES, REQUEST_VARIABLES, systemVariable, type Variable } from './variables.ts';

type RequestFunction = (request: Waitable, argument: Bytes) => Bytes | undefined;

/** A module's own variables: given a name in upper case, how to read it, if it is one of them. */
export const expressionVariables = new ExtensionPoint<(name: Bytes) => Variable | undefined>();
export const expressionFunctions = new ExtensionPoint<RequestFunction>();
export const expressionLists = new ExtensionPoint<(request: Request, argument: Bytes) => readonly Bytes[]>();

export interface LibraryOptions {
  /** Whether the request headers that are read are added to Vary. */
  readonly vary: boolean;
  /** A .htaccess file may test files but not read them. A page may do neither. */
  readonly writtenIn: 'configuration' | '.htaccess' | 'page';
}

const header: RequestFunction = ({ headersIn }, name) => headersIn.get(name);

const varyingHeader: RequestFunction = ({ headersIn, response }, name) => {
  if (name.toLowerCase() !== 'host') response.headersOut.merge('Vary', name);
  return headersIn.get(name);
};

// Content-Length is written only as the response is sent, while Apache has it among the headers all along.
const resp: RequestFunction = ({ response }, name) =>
  response.headersOut.get(name) ??
  response.alwaysHeaders.get(name) ??
  (name.toLowerCase() === 'content-length' ? response.produced?.length?.toString() : undefined);

const osenv: RequestFunction = ({ configuration }, name) => systemVariable(configuration.reading, name);

const FUNCTIONS: ReadonlyMap<Bytes, RequestFunction> = new Map(
  Object.entries<RequestFunction>({
    req_novary: header,
    resp,
    reqenv: ({ env }, name) => env.get(name),
    note: ({ notes }, name) => notes.get(name),
    env: (request, name) => request.notes.get(name) ?? request.env.get(name) ?? osenv(request, name),
    osenv,
  }),
);

export function requestLibrary(reading: Reading, { vary, writtenIn }: LibraryOptions): Library<Waitable> {
  const { modules } = reading;
  const req = vary ? varyingHeader : header;
  const refuse = (name: Bytes): never => {
    throw new ExprError(
      `${name} looks at the server's files, which a ${writtenIn === 'page' ? 'page' : '.htaccess file'} may not`,
    );
  };
  return {
    pattern: (source, ignoreCase) => patternAt(reading, `in a ${writtenIn}`, source, { ignoreCase }),
    variable(name) {
      const field = HEADER_VARIABLES.get(name);
      if (field !== undefined) return (request) => req(request, field);
      const offered = modules.extensions(expressionVariables).map((find) => find(name));
      return REQUEST_VARIABLES.get(name) ?? offered.find((variable) => variable !== undefined);
    },
    function(name) {
      if (name === 'req' || name === 'http') return req;
      if (FILE_FUNCTIONS.has(name) && writtenIn !== 'configuration') refuse(`${name}()`);
      return FUNCTIONS.get(name) ?? FILE_FUNCTIONS.get(name) ?? modules.extension(expressionFunctions, name);
    },
    listFunction: (name) => modules.extension(expressionLists, name),
    unaryOperator(name, literal) {
      if (FILE_TESTS.has(name) && writtenIn === 'page') refuse(`-${name}`);
      if (name !== 'R') return FILE_TESTS.get(name) ?? ACCESS_TESTS.get(name);
      const subnet = subnetOperand(name, literal);
      return ({ clientAddress }) => subnet(clientAddress);
    },
  };
}
