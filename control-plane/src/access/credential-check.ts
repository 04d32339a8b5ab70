import type { Caches } from "../database/caches.ts";
import type { Principal } from "./principal.ts";

/** Rechecks the credential of an open stream or socket. */
export interface CredentialCheck {
  /** Aborts, with a `Refusal` as its reason, once the credential is no longer good. */
  signal: AbortSignal;
  /** Stops the checks. Must be called when the stream ends, for whatever reason. */
  release(): void;
}

/** Added to the caches' `MAX_AGE_MS`, this closes a revoked credential's streams within five seconds. */
const CHECK_EVERY_MS = 1_000;

/** Rechecks a credential every second, and at once when this process changes any of its tenant's settings. */
export function startCredentialCheck(caches: Caches, authenticate: () => Promise<Principal>): CredentialCheck {
  const controller = new AbortController();
  let released = false;
  let tenant: string | undefined;
  let wake = (): void => {};
  // The watcher runs inside another request. In a Worker, one request may only resolve a promise of another.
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
