// CodeMirror, set up for Apache's files. It is loaded when a file is first opened.
import { acceptCompletion, autocompletion, currentCompletions } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { lintKeymap } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { Annotation } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import type { DirectiveInfo, Problem } from '../../core/control/api.ts';
import { apacheCompletion } from './completion.ts';
import { helpOnHover } from './help.ts';
import { apacheSyntax } from './language.ts';
import { goToLine, underline } from './lines.ts';
import { editorTheme } from './theme.ts';

export interface EditorOptions {
  label: string;
  text: string;
  isHtaccess: boolean;
  directives: readonly DirectiveInfo[];
  onchange: (text: string) => void;
  /** Told whether the list of completions is open. */
  oncompleting: (open: boolean) => void;
}

const notTyped = Annotation.define<boolean>();

export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, { label, text, isHtaccess, directives, onchange, oncompleting }: EditorOptions) {
    const extensions = [
      [lineNumbers(), highlightActiveLine(), highlightActiveLineGutter(), EditorView.lineWrapping, editorTheme],
      // A non-breaking space looks like a space, and breaks Apache.
      highlightSpecialChars({ addSpecialChars: /\u00a0/ }),
      [history(), search({ top: true }), indentUnit.of('    '), apacheSyntax, helpOnHover(directives)],
      autocompletion({ override: [apacheCompletion(directives, isHtaccess)], icons: false }),
      // Otherwise Tab moves the focus on, so the editor is no trap for the keyboard.
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        oncompleting(currentCompletions(state).length > 0);
        if (docChanged && !transactions.some((change) => change.annotation(notTyped))) onchange(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent, doc: text, extensions });
  }

  setText(text: string): void {
    const { doc, selection } = this.#view.state;
    if (text === doc.toString()) return;
    const insert = this.#view.state.toText(text);
    this.#view.dispatch({
      changes: { from: 0, to: doc.length, insert },
      selection: { anchor: Math.min(selection.main.head, insert.length) },
      annotations: notTyped.of(true),
    });
  }

  underline(problems: readonly Problem[]): void {
    underline(this.#view, problems);
  }

  goToLine(line: number): void {
    goToLine(this.#view, line);
  }

  destroy(): void {
    this.#view.destroy();
  }
}
