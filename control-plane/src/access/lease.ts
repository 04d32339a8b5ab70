import type { Caches } from "../database/caches.ts";
import type { Principal } from "./principal.ts";

/** Lasts as long as an open stream may. */
export interface Lease {
  /** Aborts, with a `Refusal` as its reason, once the credential is no longer good. */
  signal: AbortSignal;
  /** Owed when the stream ends, for whatever reason. */
  release(): void;
}

/** With the caches' age, this keeps a revoked credential's streams under five seconds. */
const CHECK_EVERY_MS = 1_000;

/** Checks a credential every second, and at once when this process changes something of its tenant's. */
export function openLease(caches: Caches, authenticate: () => Promise<Principal>): Lease {
  const controller = new AbortController();
  let released = false;
  let tenant: string | undefined;
  let wake = (): void => {};
  // A change is made in another request. In a Worker, resolving a promise is all that it may do to this one.
  const unwatch = caches.watch((changed) => {
    if (changed === undefined || changed === tenant) wake();
  });

  async function keepChecking(): Promise<void> {
    while (!released) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const due = new Promise<void>((resolve) => {
        wake = resolve;
        timer = setTimeout(resolve, CHECK_EVERY_MS);
      });
      try {
        const principal = await authenticate();
        tenant = principal.kind === "operator" ? undefined : principal.scope.tenant;
        await due;
      } finally {
        if (timer !== undefined) clearTimeout(timer);
      }
    }
  }

  keepChecking()
    .catch((refusal) => controller.abort(refusal))
    .finally(unwatch);
  return {
    signal: controller.signal,
    release() {
      released = true;
      wake();
    },
  };
}
