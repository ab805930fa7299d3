// The note that stands in for a reload. A strict Content-Security-Policy lets styles in only through the CSSOM.
import type { Bytes } from '../../../text/bytes.ts';

const HOST = 'all: initial !important; position: absolute !important; z-index: 2147483647 !important';

const CORNER = `position: fixed; inset: auto 12px max(12px, env(safe-area-inset-bottom)) auto; z-index: 2147483647;
  margin: 0; padding: 0; border: 0; overflow: visible; background: none; color-scheme: light dark`;

const CARD = `display: flex; align-items: center; padding: 0 2px 0 12px; border: 1px solid #8888; border-radius: 8px;
  background: Canvas; color: CanvasText; box-shadow: 0 2px 8px #0003; font: 13px/1 system-ui, sans-serif;
  white-space: nowrap`;

const BUTTON = `height: 34px; margin: 0; padding: 0 8px; border: 0; border-radius: 6px; background: none;
  color: inherit; font: inherit; cursor: pointer`;

export const NOTE: Bytes = String.raw`
  function createNote(reload) {
    let host;

    function make(name, style, ...children) {
      const element = document.createElement(name);
      element.style.cssText = style;
      element.append(...children);
      return element;
    }

    function button(text, style, act) {
      const element = make('button', ${JSON.stringify(BUTTON)} + ';' + style, text);
      element.addEventListener('click', (event) => {
        event.stopPropagation();
        act();
      });
      return element;
    }

    return () => {
      if (host?.isConnected) return;
      const dismiss = button('\u00d7', 'width: 30px; font-size: 17px', () => host.remove());
      dismiss.setAttribute('aria-label', 'Dismiss');
      const again = button('Reload', 'font-weight: 600; text-decoration: underline', reload);
      const card = make('div', ${JSON.stringify(CARD)}, 'Files changed. ', again, dismiss);
      const status = make('div', ${JSON.stringify(CORNER)});
      Object.assign(status, { lang: 'en', dir: 'ltr', popover: 'manual' }).setAttribute('role', 'status');
      host = make('roost-note', '${HOST}');
      host.attachShadow({ mode: 'open' }).append(status);
      document.documentElement.append(host);
      // The top layer is above any z-index, and free of the page's transforms.
      status.showPopover?.();
      // Screen readers announce only what is added to a status that is already there.
      setTimeout(() => status.append(card), 50);
    };
  }
`;
