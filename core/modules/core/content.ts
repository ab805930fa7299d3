// Forces a type, a handler or filters on what a section matches.
import { underFileInfo, type Directives } from '../../config/directive.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { parseStringExpression, type StringExpression } from '../../request/expressions/expression.ts';
import type { Outcome } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { addInputFilterByName, addOutputFilterByName } from '../../request/response/filters.ts';
import { directorySettings } from '../../request/settings/core-settings.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';

interface ContentSettings {
  type: { readonly value: Bytes; readonly origin: Origin } | undefined;
  handler: { readonly value: StringExpression; readonly origin: Origin } | undefined;
  outputFilters: readonly Bytes[];
  inputFilters: readonly Bytes[];
}

const contentSettings = defineSettings<ContentSettings>({
  type: undefined,
  handler: undefined,
  outputFilters: [],
  inputFilters: [],
});

export function forceTypeAndHandler(request: Waitable): Outcome {
  const { type, handler } = request.config.get(contentSettings);
  if (type) {
    request.typed.contentType = type.value;
    if (request.typed.handler === undefined) request.typed.handlerOrigin = type.origin;
    request.trace?.add('change', `ForceType sets the type ${type.value}`, type.origin);
  }
  const name = handler?.value.evaluate(request).value;
  if (handler && name === undefined) return 500;
  if (name !== undefined && name.toLowerCase() !== 'none') {
    // The path of a Unix socket keeps its letter case.
    request.typed.handler = name.startsWith('proxy:unix') ? name : lowerCase(name);
    request.typed.handlerOrigin = handler?.origin;
    request.trace?.add('change', `SetHandler picks ${name}`, handler?.origin);
  }
  return undefined;
}

export function insertConfiguredFilters(request: Request): void {
  const { outputFilters, inputFilters } = request.config.get(contentSettings);
  for (const name of outputFilters) addOutputFilterByName(request, name);
  for (const name of inputFilters) addInputFilterByName(request, name);
}

const perDirectory = { ...underFileInfo, takes: 1 } as const;

export const contentDirectives: Directives = {
  ForceType: {
    ...perDirectory,
    syntax: 'media-type|None',
    help: 'Serves files with this type, whatever their extension.',
    apply: (line) => {
      const value = lowerCase(line.arg());
      line.settings(contentSettings).type = value === 'none' ? undefined : { value, origin: line.origin };
    },
  },
  SetHandler: {
    ...perDirectory,
    syntax: 'handler-name|None|expression',
    help: 'Has this handler answer, whatever the extension.',
    apply: (line) =>
      (line.settings(contentSettings).handler = {
        value: parseStringExpression(line, line.arg(), { module: 'core', failureCode: 'AH03154' }),
        origin: line.origin,
      }),
  },
  SetOutputFilter: {
    ...perDirectory,
    syntax: 'filter[;filter...]',
    help: 'Passes responses through these filters.',
    apply: (line) => (line.settings(contentSettings).outputFilters = line.arg().split(';').filter(Boolean)),
  },
  SetInputFilter: {
    ...perDirectory,
    syntax: 'filter[;filter...]',
    help: 'Passes request bodies through these filters.',
    apply: (line) => (line.settings(contentSettings).inputFilters = line.arg().split(';').filter(Boolean)),
  },
  AddDefaultCharset: {
    ...perDirectory,
    syntax: 'On|Off|charset',
    default: 'Off',
    help: 'The charset to declare for text/plain and text/html that has none. On means iso-8859-1.',
    apply: (line) => {
      const word = line.arg().toLowerCase();
      line.settings(directorySettings).defaultCharset =
        word === 'off' ? undefined : word === 'on' ? 'iso-8859-1' : line.arg();
    },
  },
  DefaultType: {
    ...perDirectory,
    syntax: 'media-type|None',
    default: 'None',
    help: 'Gave a type to files without one in Apache 2.2.',
    noEffect: {
      reason: 'Apache 2.4 ignores it too. Use ForceType or AddType.',
      warns: (line) => !/^(?:none|off)$/i.test(line.arg()),
      code: 'AH00117',
    },
  },
};
