import { createHook } from "node:async_hooks";
import type { BlockedTime, Caller } from "../executor/index.ts";

/** How often the event loop is probed while attempts run. A probe that is late by as much again has found a block. */
const PROBE_MS = 25;
/** Callbacks are timed while an attempt with at most this timeout runs, and for this long after a block. */
const CLOSE_WATCH_MS = 10_000;

interface Account {
  since: number;
  isShort: boolean;
  blockedMs: number;
}

/**
 * Measures how long the event loop is blocked, and credits that time to each attempt whose own code was not the cause.
 *
 * Telling whose code runs after an `await` takes an async hook, which slows every promise. So the hook is on only
 * when it can matter. Without it, such a block is credited to the attempt that caused it too, once, and only if that
 * attempt has a long timeout and is not alone.
 */
export class BlockMeter {
  readonly #onBlocked: (ms: number) => void;
  readonly #hook: ReturnType<typeof createHook>;
  readonly #accounts = new Map<Caller, Account>();
  /** Whose code is running, innermost last. */
  readonly #stack: Array<Caller | undefined> = [];
  /** How long each caller's code has run since the last probe. */
  readonly #ranMs = new Map<Caller, number>();
  #switchedAt = 0;
  #probedAt = 0;
  #blockedAt = -Infinity;
  #shortAttempts = 0;
  #isHooked = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(currentCaller: () => Caller | undefined, onBlocked: (ms: number) => void) {
    this.#onBlocked = onBlocked;
    this.#hook = createHook({ before: () => this.#enter(currentCaller()), after: () => this.#leave() });
  }

  watch(attempt: Caller, timeoutMs: number): BlockedTime {
    const account = { since: performance.now(), isShort: timeoutMs <= CLOSE_WATCH_MS, blockedMs: 0 };
    if (!this.#timer) {
      this.#probedAt = account.since;
      this.#timer = setInterval(() => this.#tick(), PROBE_MS).unref();
    }
    this.#accounts.set(attempt, account);
    if (account.isShort && this.#shortAttempts++ === 0) this.#setHooked(true);
    return {
      takeMs: () => {
        this.#probe();
        const { blockedMs } = account;
        account.blockedMs = 0;
        return blockedMs;
      },
      end: () => {
        if (!this.#accounts.delete(attempt)) return;
        if (account.isShort) this.#shortAttempts--;
        // It may have blocked the others just before it ended.
        this.#ranMs.set(attempt, 0);
      },
    };
  }

  /** Calls `fn`, and counts its time as the caller's. */
  time<T>(caller: Caller, fn: () => T): T {
    if (!this.#timer) return fn();
    this.#enter(caller);
    try {
      return fn();
    } finally {
      this.#leave();
    }
  }

  #enter(caller: Caller | undefined): void {
    this.#charge();
    this.#stack.push(caller);
  }

  #leave(): void {
    this.#charge();
    this.#stack.pop();
  }

  #charge(): void {
    const now = performance.now();
    const caller = this.#stack.at(-1);
    if (caller) this.#ranMs.set(caller, (this.#ranMs.get(caller) ?? 0) + now - this.#switchedAt);
    this.#switchedAt = now;
  }

  #tick(): void {
    this.#probe();
    // A timer runs inside no other callback, so this drops whatever a change of the hook left unmatched.
    this.#stack.length = 0;
    const isIdle = this.#accounts.size === 0;
    this.#setHooked(!isIdle && (this.#shortAttempts > 0 || this.#probedAt - this.#blockedAt < CLOSE_WATCH_MS));
    if (!isIdle) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #probe(): void {
    const now = performance.now();
    const lateMs = now - this.#probedAt - PROBE_MS;
    this.#probedAt = now;
    if (lateMs >= PROBE_MS) {
      this.#blockedAt = now;
      this.#onBlocked(Math.round(lateMs));
      for (const [attempt, account] of this.#accounts) {
        const ownMs = this.#ranMs.get(attempt);
        const hadCompany = this.#accounts.size > 1 || this.#ranMs.size > (ownMs === undefined ? 0 : 1);
        if (hadCompany) account.blockedMs += Math.max(0, Math.min(lateMs, now - account.since) - (ownMs ?? 0));
      }
    }
    this.#ranMs.clear();
  }

  #setHooked(isHooked: boolean): void {
    if (isHooked === this.#isHooked) return;
    this.#isHooked = isHooked;
    if (isHooked) this.#hook.enable();
    else this.#hook.disable();
  }
}
