// Keeps the console's own files, and never an answer of the API. The build puts `BUILD` before this text.

const { scope } = self.registration;
const CACHE = `${scope}${BUILD.id}`;
const PAGE_TIMEOUT_MS = 2_000;

self.addEventListener("install", (event) => {
  event.waitUntil(
    caches
      .open(CACHE)
      .then((cache) => cache.addAll(["./", ...BUILD.files]))
      .then(() => self.skipWaiting()),
  );
});

self.addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (request.mode === "navigate" && url.origin + url.pathname === scope) event.respondWith(page(request));
  else if (request.url.startsWith(`${scope}assets/`)) event.respondWith(asset(request));
});

async function dropOlderBuilds() {
  for (const name of await caches.keys()) if (name.startsWith(scope) && name !== CACHE) await caches.delete(name);
}

/** The server's page when it answers in time, so that an upgrade is seen at once. */
async function page(request) {
  const fresh = fetch(request);
  const late = new Promise((resolve) => setTimeout(resolve, PAGE_TIMEOUT_MS));
  const response = await Promise.race([fresh, late]).catch(() => undefined);
  if (response && response.status < 500) return response;
  return (await caches.match(scope, { cacheName: CACHE, ignoreVary: true })) ?? fresh;
}

/** An asset's name holds its hash. */
async function asset(request) {
  return (await caches.match(request, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}
