/** The little that must be known before the first paint. A browser that refuses storage simply forgets it. */
type Slot = "identity" | "syncedAt" | "signOutOwed" | "theme";

export function recall(slot: Slot): unknown {
  try {
    return JSON.parse(localStorage.getItem(`stepwell.${slot}`) ?? "null");
  } catch {
    return null;
  }
}

/** `null` forgets. */
export function remember(slot: Slot, value: unknown): void {
  try {
    if (value === null) localStorage.removeItem(`stepwell.${slot}`);
    else localStorage.setItem(`stepwell.${slot}`, JSON.stringify(value));
  } catch {
    // See above.
  }
}
