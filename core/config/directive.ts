// The entry that describes a directive. The reader, AllowOverride, `httpd -L`, the editor and the reference read it.
import type { Extension } from './extensions.ts';
import type { Line } from './line.ts';

/** `directory` stands for every section that applies to some requests only: Directory, Files, Location, If, Proxy. */
export type Context = 'server' | 'vhost' | 'directory';

export const mainServerOnly: readonly Context[] = ['server'];
export const serverOrHost: readonly Context[] = ['server', 'vhost'];
export const inSections: readonly Context[] = ['directory'];
export const anywhere: readonly Context[] = ['server', 'vhost', 'directory'];

/** The usual pairs of `contexts` and `override`, named after the class that admits them to .htaccess. */
export const underAuthConfig = { contexts: inSections, override: 'AuthConfig' } as const;
export const underFileInfo = { contexts: anywhere, override: 'FileInfo' } as const;
export const underIndexes = { contexts: anywhere, override: 'Indexes' } as const;
export const underOptions = { contexts: anywhere, override: 'Options' } as const;

export const OVERRIDE_CLASSES = ['AuthConfig', 'FileInfo', 'Indexes', 'Limit', 'Options'] as const;
export const underAnyOverride = { contexts: anywhere, override: OVERRIDE_CLASSES } as const;

export type OverrideClass = (typeof OVERRIDE_CLASSES)[number];

/**
 * How many arguments a directive takes: a count or a range, where those that it needs can't be empty; `flag` for On or
 * Off, after which Apache ignores the rest of the line; `raw` when the directive checks for itself.
 */
export type Arity = number | readonly [least: number, most: number] | 'flag' | 'raw';

export interface NoEffect {
  readonly reason: string;
  /** Whether this line's lack could be noticed, so that it gets a warning in place of a notice. */
  readonly warns?: (line: Line) => boolean;
  /** Apache's log code, where it warns too. */
  readonly code?: string;
}

export interface Directive {
  /** The arguments, as the manual writes them. */
  readonly syntax: string;
  readonly contexts: readonly Context[];
  /** The AllowOverride classes, any one of which admits it to .htaccess. Without any, it may not stand there. */
  readonly override?: OverrideClass | readonly OverrideClass[];
  readonly default?: string;
  readonly help: string;
  readonly takes: Arity;
  /** Set on a directive that is only checked. The reader says so for each line that has it. */
  readonly noEffect?: NoEffect;
  /** Why a directive is known and yet refused. `<IfDirective>` is false for it. */
  readonly refused?: string;
  /** Applied while the files are read, ahead of all other directives, since it decides what is read. */
  readonly whileReading?: boolean;
  readonly apply?: (line: Line) => void;
}

/** By name. A section's name starts with `<`. */
export type Directives = Readonly<Record<string, Directive>>;

/** What the reader needs to know of a module. */
export interface DirectiveSource {
  /** As in `LoadModule NAME_module`. */
  readonly name: string;
  /** Other names for which `<IfModule>` is true, besides `NAME_module` and `mod_NAME.c`. */
  readonly knownAs?: readonly string[];
  /** On without a LoadModule line. */
  readonly builtIn?: boolean;
  readonly directives?: Directives;
  readonly provides?: readonly Extension[];
}

export const overrideClasses = ({ override = [] }: Directive): readonly OverrideClass[] =>
  typeof override === 'string' ? [override] : override;
