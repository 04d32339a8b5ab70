import type { Head } from "./state.ts";

/** What has changed in a head, as in a JSON merge patch: `null` removes a field, and a list is replaced whole. */
export type HeadPatch = Fields;

type Fields = Record<string, unknown>;

/** Gives the changes of a head since they were last asked for. A step changes only a few numbers. */
export class HeadTracker {
  readonly #seen: Fields = {};

  takePatch(head: Head): HeadPatch {
    return diff(this.#seen, head) ?? {};
  }
}

export function applyPatch(head: Head, patch: HeadPatch): void {
  merge(head, patch);
}

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Makes `seen` a copy of `now`, and returns what that changed. A head has no `null`, and replaces its lists whole. */
function diff(seen: Fields, current: object): Fields | undefined {
  const now = current as Fields;
  let patch: Fields | undefined;
  for (const key in now) {
    const value = now[key];
    const earlier = seen[key];
    if (value === earlier) continue;
    let change: unknown = value ?? null;
    if (isFields(value)) {
      const copy = isFields(earlier) ? earlier : {};
      seen[key] = copy;
      change = diff(copy, value) ?? (copy === earlier ? undefined : {});
    } else {
      seen[key] = value;
    }
    if (change === undefined) continue;
    patch ??= {};
    patch[key] = change;
  }
  for (const key in seen) {
    if (now[key] !== undefined || seen[key] === undefined) continue;
    seen[key] = undefined;
    patch ??= {};
    patch[key] = null;
  }
  return patch;
}

function merge(target: object, patch: Fields): void {
  const fields = target as Fields;
  for (const [key, change] of Object.entries(patch)) {
    if (isFields(change)) {
      const nested = isFields(fields[key]) ? fields[key] : {};
      merge(nested, change);
      fields[key] = nested;
    } else {
      fields[key] = change ?? undefined;
    }
  }
}
