// Knows whether a POST by fetch() or XMLHttpRequest is under way, to whichever server.
import type { Bytes } from '../../../text/bytes.ts';

export const UPLOADS: Bytes = String.raw`
  function trackUploads() {
    /** By request, the document that sent it. One that has gone never hears of the end. */
    const underWay = new Map();
    const posting = new WeakSet();
    const isPost = (method) => !/^(?:GET|HEAD)$/i.test(method ?? 'GET');

    function wrap(owner, name, after) {
      owner[name] = new Proxy(owner[name], {
        apply: (original, self, args) => after(Reflect.apply(original, self, args), self, args),
      });
    }

    function watch(view) {
      wrap(view, 'fetch', (answer, _, [resource, options]) => {
        if (!isPost(options?.method ?? resource?.method)) return answer;
        underWay.set(answer, view.document);
        // The page gets the new promise, so that a failure which it doesn't handle is still reported.
        return answer.finally(() => underWay.delete(answer));
      });
      const { prototype } = view.XMLHttpRequest;
      wrap(prototype, 'open', (_, request, [method]) => {
        underWay.delete(request);
        if (isPost(method)) posting.add(request);
        else posting.delete(request);
      });
      wrap(prototype, 'send', (_, request) => {
        if (!posting.has(request) || request.readyState === request.DONE) return;
        underWay.set(request, view.document);
        // The page's handler may already have sent the next part with the same object.
        request.addEventListener('loadend', () => request.readyState !== request.OPENED && underWay.delete(request));
      });
    }

    return { watch, isUnderWay: () => [...underWay.values()].some((doc) => doc.defaultView) };
  }
`;
