/** Past this the page goes on without it. The client itself never needs the service worker. */
const PATIENCE_MS = 20_000;

/** Resolves once it handles this page's requests. Gives a function that has it keep what the page loaded before. */
export async function registerServiceWorker(url: string | URL): Promise<(() => Promise<void>) | undefined> {
  try {
    const { serviceWorker } = navigator;
    const { scope } = await serviceWorker.register(url, { type: "module" });
    if (!location.href.startsWith(scope)) throw new Error(`the page is outside ${scope}`);
    const active = await withPatience(serviceWorker.ready.then((registration) => registration.active));
    const ask = (urls: string[]): Promise<void> =>
      withPatience(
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

function withPatience<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${PATIENCE_MS} ms`)), PATIENCE_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
