import { ANONYMOUS_HEADER, DEFAULT_NAME, errorResponse } from "../messages.ts";
import { Tunnel } from "../tunnel.ts";
import { resumingFeed } from "./resuming-feed.ts";

export interface OfflineOptions {
  /** The database, as given to `connect`. */
  name?: string;
  /** Files to cache on install, relative to this script's folder. Other files are cached as the app loads them. */
  files?: string[];
}

/** What is used of a service worker's scope, whose own types cannot be loaded beside those of a page. */
interface ServiceWorkerScope {
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
  addEventListener(type: "install" | "activate", listener: (event: ExtendableEvent) => void): void;
  addEventListener(type: "message", listener: (event: ExtendableEvent & MessageEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
}
interface ExtendableEvent {
  waitUntil(work: Promise<unknown>): void;
}
interface FetchEvent extends ExtendableEvent {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
declare const self: ServiceWorkerScope;

const API_PATH = /^\/((api|e|t|w)\/|(health|openapi\.json)(\?|$))/;
const LEADER_TIMEOUT_MS = 10_000;
const NETWORK_TIMEOUT_MS = 3_000;

/**
 * Call it at the top of a service worker. It relays the API's paths to the engine, and keeps the app for offline
 * starts.
 * @example serveOffline({ files: ["./", "./app.js"] });
 */
export function serveOffline({ name = DEFAULT_NAME, files = [] }: OfflineOptions = {}): void {
  const root = new URL("./", location.href).href;
  const pathOf = (url: string): string | undefined => (url.startsWith(root) ? url.slice(root.length - 1) : undefined);
  const isFile = (url: string): boolean => !API_PATH.test(pathOf(url) ?? "/api/");
  const openCache = (): Promise<Cache> => caches.open(`stepwell ${root}`);
  let tunnel: Tunnel | undefined;

  async function addToCache(urls: string[]): Promise<void> {
    const cache = await openCache();
    await Promise.allSettled(urls.filter(isFile).map((url) => cache.add(url)));
  }

  function serveApi(path: string, request: Request): Promise<Response> {
    const headers = new Headers(request.headers);
    // Any site can make the browser navigate here, with a form too.
    if (request.mode === "navigate") headers.set(ANONYMOUS_HEADER, "1");
    if (request.method !== "GET" || headers.get("accept") !== "text/event-stream") {
      return relay(path, new Request(request, { headers }));
    }
    return resumingFeed((lastId, cancelled) => {
      if (lastId !== undefined) headers.set("last-event-id", lastId);
      return relay(path, new Request(request.url, { headers, signal: AbortSignal.any([request.signal, cancelled]) }));
    });
  }

  async function relay(path: string, request: Request): Promise<Response> {
    tunnel ??= new Tunnel(name);
    try {
      return await tunnel.fetch(path, request, request.signal, AbortSignal.timeout(LEADER_TIMEOUT_MS));
    } catch {
      return errorResponse(503, "unavailable", "No tab is running the engine. Open the app, and try again.");
    }
  }

  /** Prefers the network's copy to the cache's if it comes in time, so that a new release is seen at once. */
  async function serveFile(event: FetchEvent): Promise<Response> {
    const { request } = event;
    const cache = await openCache();
    const fresh = fetch(request).then((response) => {
      const mayKeep = response.status === 200 && !isLive(response);
      if (mayKeep) event.waitUntil(cache.put(request, response.clone()).catch(() => {}));
      return response;
    });
    const late = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_TIMEOUT_MS));
    const response = await Promise.race([fresh, late]).catch(() => undefined);
    if (response && response.status < 500) return response;
    return (await cache.match(request, { ignoreVary: true, ignoreSearch: request.mode === "navigate" })) ?? fresh;
  }

  self.addEventListener("install", (event) => {
    event.waitUntil(addToCache(files.map((path) => new URL(path, root).href)).then(() => self.skipWaiting()));
  });
  self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
  self.addEventListener("message", (event) => {
    const urls: unknown = event.data?.stepwellKeep;
    if (!Array.isArray(urls)) return;
    event.waitUntil(
      Promise.allSettled([self.clients.claim(), addToCache(urls)]).then(() => event.ports[0]?.postMessage(null)),
    );
  });
  self.addEventListener("fetch", (event) => {
    const { request } = event;
    const path = pathOf(request.url);
    if (path === undefined) return;
    if (API_PATH.test(path)) event.respondWith(serveApi(path, request));
    else if (request.method === "GET") event.respondWith(serveFile(event));
  });
}

function isLive({ headers }: Response): boolean {
  return /no-store|event-stream/.test(`${headers.get("cache-control")} ${headers.get("content-type")}`);
}
