import { EditorView } from '@codemirror/view';

const wavy = (colour: string): Record<string, string> => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy var(${colour})`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
});

/** The app's tokens follow the system's theme, so one editor theme serves for light and dark. */
export const editorTheme = EditorView.theme({
  '&': { height: '100%', fontSize: '12px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '20px' },
  '.cm-content': { padding: '8px 0', caretColor: 'var(--text)' },
  // The rest of a wrapped line hangs, so that it can't be taken for a directive.
  '.cm-line': { paddingLeft: 'calc(6px + 8ch)', textIndent: '-8ch' },
  '.cm-gutters': { border: 'none', backgroundColor: 'var(--page)', color: 'var(--muted)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '40px', padding: '0 8px' },
  '.cm-activeLine, .cm-activeLineGutter': { backgroundColor: 'var(--panel)' },
  '.cm-placeholder': { color: 'var(--muted)', textIndent: '0' },
  '.cm-specialChar': { color: 'var(--bad)' },
  '.cm-searchMatch': { backgroundColor: 'var(--warn-soft)', outline: '1px solid var(--edge)' },
  '.cm-searchMatch-selected': { outlineColor: 'var(--warn)' },
  '.cm-lintRange-error': wavy('--bad'),
  '.cm-lintRange-warning': wavy('--warn'),
  '.cm-tooltip': {
    maxWidth: '440px',
    border: 'none',
    borderRadius: 'var(--radius)',
    backgroundColor: 'var(--raised)',
    boxShadow: 'var(--shadow)',
    font: '12px/18px var(--sans)',
  },
  '.cm-tooltip-section:not(:first-child)': { borderTop: '1px solid var(--line)' },
  '.cm-diagnostic': { padding: '8px 12px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { maxHeight: '184px', padding: '4px', fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '2px 8px', borderRadius: '4px', lineHeight: '18px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { backgroundColor: 'var(--selected)', color: 'var(--text)' },
  '.cm-completionMatchedText': { color: 'var(--accent)', fontWeight: '600', textDecoration: 'none' },
  '.cm-completionDetail': { float: 'right', marginLeft: '16px', color: 'var(--muted)', fontStyle: 'normal' },
  '.cm-tooltip.cm-completionInfo': { width: '240px', margin: '0 4px', padding: '0', whiteSpace: 'normal' },
  '.directive-help': { display: 'grid', gap: '4px', padding: '8px 12px', overflowWrap: 'anywhere' },
  '.cm-panels': { borderColor: 'var(--line)', backgroundColor: 'var(--panel)', color: 'var(--text)' },
  '.cm-panel.cm-search': { padding: '4px 16px' },
  '.cm-textfield, .cm-button': {
    border: '1px solid var(--edge)',
    borderRadius: '4px',
    background: 'var(--field)',
    fontSize: '12px',
  },
});
