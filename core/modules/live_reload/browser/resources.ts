// Brings the browser's cache up to date with the changed files, and swaps stylesheets in place.
import type { Bytes } from '../../../text/bytes.ts';

/** A script that writes a file whenever that is asked for would have the page ask for ever. */
const MOST_ROUNDS = 5;
const ROUND_MS = 1000;

export const RESOURCES: Bytes = String.raw`
  function trackResources() {
    let rounds = 0;
    let lastRound = 0;
    const nameOf = (url) => {
      const name = new URL(url).pathname.split('/').pop();
      try { return decodeURIComponent(name); } catch { return name; }
    };
    const isOwn = (url) => url.startsWith(location.origin + '/');
    const stylesheets = () =>
      [...document.querySelectorAll('link[rel~="stylesheet"]:not([data-roost-old])')]
        .filter(({ href }) => isOwn(href));

    function swap(link) {
      const url = new URL(link.href);
      url.searchParams.set('roost', Date.now());
      const fresh = link.cloneNode();
      fresh.removeAttribute('integrity');
      fresh.href = url;
      // The old rules stay until the new ones are in, so nothing flashes.
      link.dataset.roostOld = '';
      const drop = () => link.remove();
      fresh.addEventListener('load', drop);
      fresh.addEventListener('error', drop);
      link.after(fresh);
    }

    /** Gives whether the page now shows every change. */
    return async (changed, mayBeScripts) => {
      const linked = stylesheets().map(({ href }) => href);
      const loaded = [...linked, ...performance.getEntriesByType('resource').map(({ name }) => name)];
      const stale = [...new Set(loaded)].filter((url) => isOwn(url) && changed.includes(nameOf(url)));
      if (stale.length === 0) return false;
      rounds = mayBeScripts && performance.now() - lastRound < ${ROUND_MS} ? rounds + 1 : 0;
      lastRound = performance.now();
      if (rounds >= ${MOST_ROUNDS}) return false;
      // A reload takes scripts, styles and images from the cache, so the cache comes first.
      const originals = stale.filter((url) => !/[?&]roost=/.test(url) && !/\.php$/.test(nameOf(url)));
      await Promise.allSettled(originals.map((url) => fetch(url, { cache: 'reload' }).then((answer) => answer.blob())));
      lastRound = performance.now();
      const styles = changed.filter((name) => name.endsWith('.css') && stale.some((url) => nameOf(url) === name));
      // Any stylesheet may hold the @import of one that isn't linked.
      const isImported = styles.some((name) => !linked.some((url) => nameOf(url) === name));
      for (const link of stylesheets()) if (isImported || styles.includes(nameOf(link.href))) swap(link);
      return linked.length > 0 && styles.length === changed.length;
    };
  }
`;
