// Knows whether the page holds text that a person has typed. It goes by their events, since scripts fill fields too.
import type { Bytes } from '../../../text/bytes.ts';

export const TYPED_TEXT: Bytes = String.raw`
  function trackTypedText() {
    const NO_TEXT = /^(?:checkbox|radio|range|color|file|hidden|button|submit|reset|image)$/;
    /** By field, what it held before the first edit. */
    const edited = new Map();
    /** Elements that have taken something and keep it where it can't be read. */
    const opaque = new Set();

    const isControl = ({ localName }) => localName === 'textarea' || localName === 'input';
    const isField = (element) =>
      isControl(element)
        ? !NO_TEXT.test(element.type) && !element.readOnly
        : element.isContentEditable || !!element.editContext;
    const contentOf = (field) => (isControl(field) ? field.value : field.innerHTML);
    const textOf = (field) =>
      (isControl(field) ? field.value : field.textContent).replace(/[\u200b\ufeff]/g, '').trim();
    const isEmpty = (field) =>
      !textOf(field) && !field.validity?.badInput && !field.querySelector('img, video, table');
    const isShown = (element) => element.isConnected && element.ownerDocument.defaultView;
    const isChanged = (field) => isControl(field) && field.value !== field.defaultValue;

    /** CodeMirror 5, Ace and Monaco take keys in a field that can't be seen, and draw the text themselves. */
    function isFunnel(field) {
      if (field.localName !== 'textarea' && !field.editContext) return false;
      const style = (element) => field.ownerDocument.defaultView.getComputedStyle(element);
      const parent = field.parentElement;
      const isClipped = parent?.clientHeight === 0 && style(parent).overflow === 'hidden';
      return isClipped || style(field).opacity === '0' || Math.min(field.offsetWidth, field.offsetHeight) <= 2;
    }

    function remember(field, before) {
      if (!edited.has(field)) edited.set(field, before);
      if (field.getClientRects().length > 0 && isFunnel(field)) opaque.add(field);
    }

    const edits = ({ key = '', ctrlKey, metaKey }) =>
      /^(?:.|Backspace|Delete|Enter)$/u.test(key) && !ctrlKey && !metaKey;

    function onEdit(event) {
      if (!event.isTrusted || (event.type === 'keydown' && !edits(event))) return;
      let [target] = event.composedPath();
      while (!isControl(target) && target.parentElement?.isContentEditable) target = target.parentElement;
      if (event.type === 'drop' && event.dataTransfer.files.length > 0 && target.type !== 'file') opaque.add(target);
      if (isField(target)) remember(target, event.type === 'input' ? undefined : contentOf(target));
      if (event.type !== 'input' || !event.inputType) return;
      // Text has gone into a closed shadow root.
      if (!isField(target)) opaque.add(target);
      // A field that is emptied by the very key that filled it has passed the text on.
      else if (event.data && !isEmpty(target)) {
        const check = () => isEmpty(target) && opaque.add(target);
        event.currentTarget.addEventListener('input', (last) => last === event && check(), { once: true });
      }
    }

    /** What was typed before anything listened shows only in the browser's own records. */
    function adopt({ document: doc, performance, CSS }) {
      const wasUsed = doc.queryCommandEnabled('undo') || performance.getEntriesByType('first-input').length > 0;
      const knowsEdits = CSS.supports('selector(:user-valid)');
      for (const element of elementsIn(doc)) {
        if (!isField(element) || (!isControl(element) && element.parentElement?.isContentEditable)) continue;
        const hasFocus = element.getRootNode().activeElement === element;
        const wasEdited = knowsEdits && element.matches(':user-valid, :user-invalid');
        if (wasEdited || (wasUsed && (hasFocus || !isControl(element) || isChanged(element))))
          remember(element, undefined);
      }
    }

    function watch(view) {
      // Editors that keep a model of their own cancel the earlier events, and then the later ones never come.
      for (const type of ['keydown', 'paste', 'cut', 'drop', 'compositionstart', 'beforeinput', 'input'])
        view.addEventListener(type, onEdit, true);
      adopt(view);
    }

    function isPresent() {
      const elements = [...elementsWithFrames(document)];
      // A framework may have drawn the field anew, with the same text.
      const livesOn = (text) =>
        elements.some((other) => (isControl(other) || isField(other)) && textOf(other).includes(text));
      const holdsText = ([field, before]) =>
        !isEmpty(field) &&
        (contentOf(field) !== before || field.validity?.badInput) &&
        (isShown(field) || (textOf(field) && livesOn(textOf(field))));
      // On the way back to a page, the browser fills in what was typed there, without any event.
      const isRestored = performance.getEntriesByType('navigation')[0]?.type === 'back_forward';
      return (
        [...opaque].some(isShown) ||
        [...edited].some(holdsText) ||
        elements.some((element) => isControl(element) && element.files?.length > 0) ||
        (isRestored && elements.some((element) => isField(element) && isChanged(element) && !isEmpty(element)))
      );
    }

    return { watch, isPresent };
  }
`;
