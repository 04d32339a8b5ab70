const SCOPE = new URL("./", document.baseURI).href;

/** Has a service worker keep the console's own files, so that it opens while the server is down. */
export function keepShell(): void {
  if (import.meta.env.DEV) return;
  // Without one, the console opens only while the server is up.
  navigator.serviceWorker?.register("./sw.js", { type: "module" }).catch(() => {});
}

export async function forgetShell(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration();
  // A wider scope is the host application's.
  if (registration?.scope === SCOPE) await registration.unregister();
  for (const name of await caches.keys()) if (name.startsWith(SCOPE)) await caches.delete(name);
}
