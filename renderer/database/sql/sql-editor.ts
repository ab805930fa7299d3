// CodeMirror, set up for SQL. It is loaded when the SQL box is first opened.
import { acceptCompletion, autocompletion, closeCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { MariaSQL, MySQL, sql } from '@codemirror/lang-sql';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Compartment } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { goToLine, underline } from '../../editor/lines.ts';
import { editorTheme } from '../../editor/theme.ts';

interface SqlEditorOptions {
  text: string;
  onchange: (text: string) => void;
  onrun: () => void;
  /** Told whether any text is selected. */
  onselect: (isSelected: boolean) => void;
}

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)' },
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: tags.typeName, color: 'var(--code-section)' },
  { tag: tags.string, color: 'var(--code-string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--code-variable)' },
]);

export class SqlEditor {
  readonly #view: EditorView;
  readonly #language = new Compartment();

  constructor(parent: HTMLElement, { text, onchange, onrun, onselect }: SqlEditorOptions) {
    const run = (view: EditorView): boolean => (closeCompletion(view), onrun(), true);
    const extensions = [
      [lineNumbers(), EditorView.lineWrapping, editorTheme, highlightSpecialChars({ addSpecialChars: /\u00a0/ })],
      [history(), placeholder('SELECT * FROM …'), syntaxHighlighting(colours), this.#language.of([])],
      autocompletion({ icons: false }),
      // Otherwise Tab moves the focus on, so the editor is no trap for the keyboard.
      keymap.of([{ key: 'Mod-Enter', run }, { key: 'Tab', run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'SQL', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        onselect(!state.selection.main.empty);
        if (docChanged) onchange(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent, doc: text, extensions, selection: { anchor: text.length } });
    this.#view.focus();
  }

  /** The selection if there is one, and else everything. Blank lines keep each statement on its line. */
  get script(): string {
    const { doc, selection } = this.#view.state;
    const { from, to, empty } = selection.main;
    return empty ? doc.toString() : '\n'.repeat(doc.lineAt(from).number - 1) + doc.sliceString(from, to);
  }

  setTables(tables: readonly string[], isMysql: boolean): void {
    // A bare dot would part a schema from its table.
    const schema = Object.fromEntries(tables.map((name) => [name.replaceAll('.', '\\.'), []]));
    const language = sql({ dialect: isMysql ? MySQL : MariaSQL, schema, upperCaseKeywords: true });
    this.#view.dispatch({ effects: this.#language.reconfigure(language) });
  }

  underline(error: { line: number; message: string } | undefined): void {
    underline(this.#view, error ? [{ ...error, severity: 'error' }] : []);
  }

  goToLine(line: number): void {
    goToLine(this.#view, line);
  }

  destroy(): void {
    this.#view.destroy();
  }
}
