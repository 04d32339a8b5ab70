import { limits } from "@stepwell/sdk/values";
import type { Report, RunSeed } from "@stepwell/sdk/wire";
import { addressIn, derive, keyOf } from "@stepwell/sdk/wire";
import { Attempt } from "./attempt.ts";
import type { ExecutorHost } from "./executor-host.ts";
import type { Tracked } from "./replay.ts";
import type { Voice } from "./voice.ts";

export interface AttemptsOptions {
  host: ExecutorHost;
  voice: Voice;
  run: RunSeed;
  report(report: Report): void;
  hasBusyNeighbour(): boolean;
}

/** The attempts of one execution: at most `limits.stepsInFlight` at a time, and the rest in order. */
export class Attempts {
  readonly #options: AttemptsOptions;
  readonly #renewed: Map<string, number>;
  /** From an attempt's start until the journal answers it. A step that runs elsewhere has a place and no attempt. */
  readonly #inFlight = new Map<Tracked, Attempt | undefined>();
  readonly #queued = new Set<Tracked>();

  constructor(options: AttemptsOptions) {
    this.#options = options;
    this.#renewed = new Map(options.run.renewed);
  }

  /** Whether anything runs here, or has run and awaits its record. */
  get busy(): boolean {
    for (const attempt of this.#inFlight.values()) if (attempt) return true;
    return false;
  }

  /** The attempt that began last and is still running. */
  get latest(): Attempt | undefined {
    return [...this.#inFlight.values()].findLast((attempt) => attempt?.over === false);
  }

  /** How long every running attempt has done nothing that the host can see. */
  get inertMs(): number {
    const running = [...this.#inFlight.values()].filter((attempt) => attempt?.over === false);
    return running.length === 0 ? 0 : Math.min(...running.map((attempt) => attempt?.inertMs() ?? 0));
  }

  has(tracked: Tracked): boolean {
    return this.#inFlight.has(tracked) || this.#queued.has(tracked);
  }

  start(tracked: Tracked, timeoutMs?: number): void {
    const { key, spec, work, context } = tracked.operation;
    if (!work || !("attempt" in spec) || this.has(tracked)) return;
    if (this.#inFlight.size >= limits.stepsInFlight) {
      this.#queued.add(tracked);
      return;
    }
    const { host, voice, report } = this.#options;
    const remote = tracked.remote || undefined;
    const started = { ...spec, attempt: tracked.attempt, timeoutMs: timeoutMs ?? spec.timeoutMs, remote };
    report({ type: "start", key, spec: started, lateMs: noticeable(tracked) });
    if (remote) {
      this.#inFlight.set(tracked, undefined);
      return;
    }
    const attempt = new Attempt({
      host,
      voice,
      key,
      context,
      hasBusyNeighbour: this.#options.hasBusyNeighbour,
      attempt: started.attempt,
      timeoutMs: started.timeoutMs,
      idempotencyKey: (): string =>
        derive(this.#options.run.seed, key, this.#renewed.get(keyOf("step", addressIn(key))) ?? 0),
      finish(result): void {
        voice.flush();
        report(result);
      },
    });
    this.#inFlight.set(tracked, attempt);
    host.afterReports(() => attempt.run(work));
  }

  /** Frees the place of an attempt that the journal has answered. */
  release(tracked: Tracked): void {
    const attempt = this.#inFlight.get(tracked);
    if (attempt && !attempt.over)
      attempt.abandon(new DOMException("The run no longer waits for this step.", "AbortError"));
    this.#queued.delete(tracked);
    if (!this.#inFlight.delete(tracked)) return;
    const [next] = this.#queued;
    if (next && this.#queued.delete(next)) this.start(next);
  }

  /** Starts nothing that is queued, and aborts what is running. It may still finish. */
  abort(reason: Error): void {
    this.#queued.clear();
    for (const attempt of this.#inFlight.values()) attempt?.abort(reason);
  }

  abandon(why: string): void {
    this.#queued.clear();
    for (const attempt of this.#inFlight.values())
      if (attempt && !attempt.over) attempt.abandon(new DOMException(why, "AbortError"));
  }
}

/** Lateness worth recording. */
export function noticeable({ lateMs }: Tracked): number | undefined {
  return lateMs >= 100 ? lateMs : undefined;
}
