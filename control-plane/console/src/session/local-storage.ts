/** The `localStorage` entries, which are needed before the first paint. A browser that refuses storage goes without. */
type StorageKey = "identity" | "syncedAt" | "signOutOwed" | "theme";

export function readStored(key: StorageKey): unknown {
  try {
    return JSON.parse(localStorage.getItem(`stepwell.${key}`) ?? "null");
  } catch {
    return null;
  }
}

/** `null` removes the entry. */
export function writeStored(key: StorageKey, value: unknown): void {
  try {
    if (value === null) localStorage.removeItem(`stepwell.${key}`);
    else localStorage.setItem(`stepwell.${key}`, JSON.stringify(value));
  } catch {
    // The browser refuses storage.
  }
}
