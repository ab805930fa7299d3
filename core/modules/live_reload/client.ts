// What runs in the browser. It is a file of the site's own origin, so that a Content-Security-Policy of 'self' lets it.
import type { Bytes } from '../../text/bytes.ts';
import { DEPARTURES } from './browser/departures.ts';
import { FRAMES } from './browser/frames.ts';
import { NOTE } from './browser/note.ts';
import { RESOURCES } from './browser/resources.ts';
import { TYPED_TEXT } from './browser/typed-text.ts';
import { UPLOADS } from './browser/uploads.ts';

export const OWN_PATH = '/.roost/live-reload';
export const SCRIPT_PATH = `${OWN_PATH}.js`;

export type Notice =
  /** The names of the files. With `hold`, the page must not reload by itself. */
  | { readonly changed: readonly string[]; readonly hold: boolean; readonly at: number }
  /** A navigation has ended without a new page. */
  | { readonly stayed: true }
  /** Why some saves will go unnoticed. */
  | { readonly warning: string };

/** `since` lets the server tell of a save that came between the request for the page and its socket. */
export const scriptTag = (since: number, answersPost: boolean): Bytes =>
  `<script src="${SCRIPT_PATH}" data-since="${since}"${answersPost ? ' data-posted' : ''} async></script>\n`;

/** A WebSocket, unlike an event stream, doesn't count towards the browser's six connections to a host. */
export const SCRIPT: Bytes = String.raw`(() => {
  const tag = document.currentScript;
  // Over plain HTTP the server can't tell a frame from a tab.
  if (window !== top) return tag.remove();
  const answersPost = 'posted' in tag.dataset;
  let { since } = tag.dataset;
  ${FRAMES}${TYPED_TEXT}${DEPARTURES}${UPLOADS}${RESOURCES}${NOTE}
  const typedText = trackTypedText();
  const departures = trackDepartures();
  const uploads = trackUploads();
  const watchFrames = trackFrames([typedText, departures, uploads]);
  const refresh = trackResources();
  const showNote = createNote(answersPost ? getAfresh : () => location.reload());

  function getAfresh() {
    const { href, origin, pathname, search } = location;
    // Going to the page's own URL only scrolls if that has a fragment, so the page first takes another.
    if (href.includes('#')) history.replaceState(history.state, '', origin + pathname + (search || '?') + '&');
    location.replace(href);
  }

  function reloadIfHarmless() {
    watchFrames();
    if (answersPost || departures.isUnderWay() || uploads.isUnderWay() || typedText.isPresent()) return showNote();
    if (document.readyState === 'complete') return location.reload();
    showNote();
    // The page's own handlers go first, since they may post or navigate.
    addEventListener('load', () => setTimeout(reloadIfHarmless));
  }

  async function update({ changed, hold, at }) {
    since = at;
    if (await refresh(changed, hold)) return;
    if (hold) showNote();
    else reloadIfHarmless();
  }

  function connect(pause) {
    const query = '?' + since + ',' + Math.ceil(performance.now());
    const socket = new WebSocket(location.origin.replace('http', 'ws') + '${OWN_PATH}' + query);
    socket.onopen = () => (pause = 250);
    socket.onclose = () => setTimeout(connect, pause, Math.min(pause * 2, 10000));
    socket.onmessage = ({ data }) => {
      const notice = JSON.parse(data);
      if (notice.changed) update(notice);
      else if (notice.stayed) departures.stay();
      else console.warn('Roost: ' + notice.warning);
    };
  }

  connect(250);
  watchFrames();
})();
`;
