// Finds the page's shadow roots and same-origin frames, and has each tracker watch every window.
import type { Bytes } from '../../../text/bytes.ts';

export const FRAMES: Bytes = String.raw`
  const isFrame = ({ localName }) => localName === 'iframe' || localName === 'frame';

  function* elementsIn(root) {
    for (const element of root.querySelectorAll('*')) {
      yield element;
      if (element.shadowRoot) yield* elementsIn(element.shadowRoot);
    }
  }

  function* elementsWithFrames(root) {
    for (const element of elementsIn(root)) {
      yield element;
      if (isFrame(element) && element.contentDocument) yield* elementsWithFrames(element.contentDocument);
    }
  }

  function trackFrames(trackers) {
    // By root element, because editors fill a frame by document.open(), which drops the same document's listeners.
    const watched = new WeakSet();

    function watch(doc) {
      const view = doc?.defaultView;
      if (!view || !doc.documentElement || watched.has(doc.documentElement)) return;
      watched.add(doc.documentElement);
      for (const tracker of trackers) tracker.watch(view);
      doc.addEventListener('load', ({ target }) => isFrame(target) && watchFrom(target.contentDocument), true);
      // The focus may have gone into a frame that has fired no load event here.
      view.addEventListener('blur', () => watchFrom(document));
    }

    function watchFrom(doc) {
      if (!doc) return;
      watch(doc);
      for (const element of elementsWithFrames(doc)) if (isFrame(element)) watch(element.contentDocument);
    }

    return () => watchFrom(document);
  }
`;
