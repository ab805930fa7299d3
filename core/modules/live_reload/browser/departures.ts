// Knows whether the page, or one of its frames, has submitted a form or followed a link and waits for the answer.
import type { Bytes } from '../../../text/bytes.ts';

/** Another server's download, or the Stop button, ends a navigation without any sign. */
const PATIENCE_MS = 60_000;

export const DEPARTURES: Bytes = String.raw`
  function trackDepartures() {
    let waiting = [];
    const isOpen = ({ view, event, at }) =>
      !view.closed && !event?.defaultPrevented && performance.now() - at < ${PATIENCE_MS};
    const forget = (isOver) => (waiting = waiting.filter((departure) => !isOver(departure)));

    /** Whether the event is prevented shows only later, when the page's handlers have had it. */
    function depart(view, frame, { event, url = '' } = {}) {
      forget((departure) => !isOpen(departure));
      const isForeign = /^https?:/.test(url) && !url.startsWith(location.origin + '/');
      waiting.push({ view, event, isForeign, at: performance.now() });
      frame?.addEventListener('load', () => forget((departure) => departure.view === view), { once: true });
    }

    function departFrom(element, named, cause) {
      const doc = element.ownerDocument;
      const own = doc.defaultView;
      const target = named || doc.querySelector('base[target]')?.target || '_self';
      const view = new Map([['_self', own], ['_parent', own?.parent], ['_top', window]]).get(target.toLowerCase());
      if (view) return depart(view, view.frameElement, cause);
      const frame = [...elementsWithFrames(document)].find((other) => isFrame(other) && other.name === target);
      if (frame) depart(frame.contentWindow, frame, cause);
    }

    function onSubmit(form, event) {
      // Attributes, because a field named "target" or "method" hides the form's property.
      const setting = (name) => event?.submitter?.getAttribute('form' + name) ?? form.getAttribute(name);
      if (setting('method')?.toLowerCase() === 'dialog' || /^\s*javascript:/i.test(setting('action'))) return;
      if (form.isConnected) departFrom(form, setting('target'), { event, url: setting('action') ?? '' });
    }

    function onClick(event) {
      const link = event.composedPath().find(({ localName, href }) => /^(?:a|area)$/.test(localName) && href);
      if (!link || !/^https?:$/.test(link.protocol) || link.hasAttribute('download') || link.isContentEditable) return;
      if (event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      const scrolls = link.href.startsWith(link.ownerDocument.URL.split('#')[0] + '#');
      if (!scrolls) departFrom(link, link.target, { event, url: link.href });
    }

    function watch(view) {
      view.addEventListener('beforeunload', () => depart(view, view.frameElement));
      // Safari on iOS has no beforeunload, and a frame of another origin keeps its own to itself.
      view.addEventListener('click', onClick, true);
      view.addEventListener('submit', (event) => event.isTrusted && onSubmit(event.target, event), true);
      const { prototype } = view.HTMLFormElement;
      prototype.submit = new Proxy(prototype.submit, {
        apply(submit, form, args) {
          Reflect.apply(submit, form, args);
          onSubmit(form);
        },
      });
      // A router may take a navigation over without preventing its event.
      view.navigation?.addEventListener?.('navigatesuccess', () => forget((one) => one.view === view && one.event));
    }

    addEventListener('pageshow', ({ persisted }) => persisted && forget(() => true));
    // The server can't say which page has stayed, but it is none that waits for another server.
    const stay = () => forget(({ isForeign }) => !isForeign);
    return { watch, stay, isUnderWay: () => waiting.some(isOpen) };
  }
`;
