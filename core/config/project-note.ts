import { eachLine, type SyntaxNode } from './syntax.ts';

/** The comment that names a project's folder, where that isn't the document root. Apache has no word for it. */
export const PROJECT_NOTE = '# Project folder: ';

export const projectNoteOf = (nodes: readonly SyntaxNode[]): SyntaxNode | undefined =>
  [...eachLine(nodes)].find(({ text }) => text.startsWith(PROJECT_NOTE));
