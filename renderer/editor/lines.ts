// Pointing at a line of an editor.
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Problem } from '../../core/control/api.ts';

/** A line without its indentation. */
function rangeOf(doc: Text, number: number): { from: number; to: number } {
  const { from, to, text } = doc.line(Math.max(1, Math.min(number, doc.lines)));
  return { from: from + text.length - text.trimStart().length, to };
}

export function underline(view: EditorView, problems: readonly Problem[]): void {
  const { state } = view;
  const diagnostics = problems.flatMap(({ line, severity, message }): Diagnostic[] =>
    line ? [{ ...rangeOf(state.doc, line), severity, message }] : [],
  );
  view.dispatch(setDiagnostics(state, diagnostics));
}

export function goToLine(view: EditorView, line: number): void {
  const anchor = rangeOf(view.state.doc, line).from;
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
  view.focus();
}
