/** The service worker. The build puts this release's name and files in place of `RELEASE`. */

declare const RELEASE: { name: string; files: string[] };

const worker = self as unknown as ServiceWorkerGlobalScope;
const prefix = `curlscope ${worker.registration.scope} `;
const cacheName = prefix + RELEASE.name;
/** Milliseconds that a poor network gets before the stored page is used. */
const PATIENCE = 2500;

worker.addEventListener("install", (event) => {
  // The page names a renderer that it has no use for.
  const unused = new URL(worker.location.href).searchParams.get("without");
  const files = RELEASE.files.filter((file) => !unused || !file.startsWith(`assets/${unused}-`));
  // Hashed files cannot be stale, but the browser's copy of the page or the handbook can.
  const requests = files.map(
    (file) => new Request(file, { cache: file.startsWith("assets/") ? "default" : "reload" }),
  );
  event.waitUntil(
    caches
      .open(cacheName)
      .then((cache) => cache.addAll(requests))
      .then(() => worker.skipWaiting()),
  );
});

worker.addEventListener("activate", (event) => {
  const isOld = (name: string): boolean => name.startsWith(prefix) && name !== cacheName;
  const cleared = caches
    .keys()
    .then((names) => Promise.all(names.filter(isOld).map((name) => caches.delete(name))));
  event.waitUntil(cleared.then(() => worker.clients.claim()));
});

/**
 * Hashed files come from the cache. The page, the handbook and lessons come from the network when it
 * answers, so a new release or an edited lesson is there at the next load.
 */
async function respond(request: Request): Promise<Response> {
  const cache = await caches.open(cacheName);
  const path = new URL(request.url).pathname;
  const isPage = request.mode === "navigate" && /\/(index\.html)?$/.test(path);
  const stored = await cache.match(isPage ? path.replace(/index\.html$/, "") : request, {
    ignoreVary: true,
  });
  if (stored && path.includes("/assets/")) return stored;

  const fresh = fetch(request, { cache: "no-cache" }).then((response) => {
    if (response.ok && (path.endsWith(".json") || path.includes("/assets/")))
      void cache.put(request, response.clone());
    return response.status < 500 ? response : (stored ?? response);
  });
  if (!stored) return fresh;
  return Promise.race([
    fresh.catch(() => stored),
    new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE, stored)),
  ]);
}

worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(worker.registration.scope))
    event.respondWith(respond(event.request));
});
