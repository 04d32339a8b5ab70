/** After this long the page goes on without the service worker, which the client itself never needs. */
const TIMEOUT_MS = 20_000;

/**
 * Resolves once the service worker handles this page's requests. If the page loaded without it, gives a function that
 * caches the files loaded so far.
 */
export async function registerServiceWorker(url: string | URL): Promise<(() => Promise<void>) | undefined> {
  try {
    const { serviceWorker } = navigator;
    const { scope } = await serviceWorker.register(url, { type: "module" });
    if (!location.href.startsWith(scope)) throw new Error(`the page is outside ${scope}`);
    const active = await withTimeout(serviceWorker.ready.then((registration) => registration.active));
    const ask = (urls: string[]): Promise<void> =>
      withTimeout(
        new Promise((resolve) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = (): void => resolve();
          (serviceWorker.controller ?? active)?.postMessage({ stepwellKeep: urls }, [port2]);
        }),
      );
    // A first visit and a hard reload both begin with no controller.
    if (serviceWorker.controller) return undefined;
    await ask([]);
    return () => ask([location.href, ...performance.getEntriesByType("resource").map(({ name }) => name)]).catch(warn);
  } catch (error) {
    warn(error);
    return undefined;
  }
}

function warn(error: unknown): void {
  console.warn(`Stepwell has no service worker, so no offline start and no HTTP API: ${error}`);
}

function withTimeout<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${TIMEOUT_MS} ms`)), TIMEOUT_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
