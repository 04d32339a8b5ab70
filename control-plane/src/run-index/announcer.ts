import type { Engine } from "@stepwell/orchestrator";
import type { Scope } from "@stepwell/sdk/wire";
import { scopePath } from "../database/scope.ts";

/** Tells live lists that the index has moved, so that none of them polls. */
export interface Announcer {
  announce(scope: Scope, position: number): void | Promise<void>;
  /** Resolves once a position past `after` has been announced, or `signal` has aborted. It may resolve early. */
  wait(scope: Scope, after: number, signal: AbortSignal): Promise<void>;
  forget(scope: Scope): void;
}

/** For a home where one process both writes the index and serves it. */
export function localAnnouncer(): Announcer {
  const positions = new Map<string, number>();
  const waiters = new Map<string, Set<() => void>>();
  return {
    announce(scope, position) {
      positions.set(scopePath(scope), position);
      for (const wake of waiters.get(scopePath(scope)) ?? []) wake();
    },
    async wait(scope, after, signal) {
      const key = scopePath(scope);
      if (signal.aborted || (positions.get(key) ?? 0) > after) return;
      const waiting = waiters.get(key) ?? new Set();
      waiters.set(key, waiting);
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          signal.removeEventListener("abort", wake);
          waiting.delete(wake);
          if (waiting.size === 0) waiters.delete(key);
          resolve();
        };
        waiting.add(wake);
        signal.addEventListener("abort", wake);
      });
    },
    forget: (scope) => void positions.delete(scopePath(scope)),
  };
}

/** For a home with many control planes, which signal each other through the environment's `announcer` actor. */
export function engineAnnouncer(engine: Engine): Announcer {
  return {
    announce: (scope, position) => engine.announce(scope, position),
    wait: (scope, after) => engine.awaitAnnouncement(scope, { after, waitMs: 25_000 }),
    forget() {},
  };
}
