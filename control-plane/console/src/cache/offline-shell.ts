const SCOPE = new URL("./", document.baseURI).href;

/** Registers the service worker that caches the console's files, so that it opens while the server is down. */
export function registerOfflineShell(): void {
  if (import.meta.env.DEV) return;
  // If registration fails, the console opens only while the server is up.
  navigator.serviceWorker?.register("./sw.js", { type: "module" }).catch(() => {});
}

export async function removeOfflineShell(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  // A wider scope is the host application's.
  if (registration?.scope === SCOPE) await registration.unregister();
  for (const name of await caches.keys()) if (name.startsWith(SCOPE)) await caches.delete(name);
}
