import type { JournalEntry } from "@stepwell/sdk/wire";
import { addressIn } from "@stepwell/sdk/wire";
import type { ExecutorHost } from "./executor-host.ts";
import type { Operation, SettleEntry, StartEntry } from "./operation.ts";

/** An open operation, and what the journal has said of it so far. */
export interface Tracked {
  readonly operation: Operation;
  /** How long the body had been awaiting ordinary promises when it asked. */
  readonly lateMs: number;
  start?: StartEntry;
  /** For a step: the attempt that is due, or 0 while it backs off. */
  attempt: number;
  remote: boolean;
}

export interface ReplayListener {
  /** An open operation may need work now: it was just asked for, or an attempt came due. Only once caught up. */
  due(tracked: Tracked): void;
  /** The journal has answered the step's current attempt, one way or another. */
  answered(tracked: Tracked): void;
  /** Says whether the body is to be given this outcome. */
  settled(tracked: Tracked, entry: SettleEntry): boolean;
  phase(entry: "stop" | "undo"): void;
  /** Every entry so far has been handed over, and the body has had its turn. */
  drained(): void;
  /** The body has yet to ask for the next recorded operation. Gives the time from which patience is counted. */
  stalled(): number;
  diverged(address: string, message: string): void;
  /** Whether the body has returned or thrown. */
  hasEnded(): boolean;
}

/**
 * A body that has not asked for the next recorded operation may only be awaiting an ordinary promise, so replay waits
 * for it: briefly when the body has visibly gone another way, long otherwise.
 */
const PATIENCE = { withEvidenceMs: 3_000, withoutMs: 60_000, timesLateness: 3 };
const RECHECK_MS = 250;

/**
 * Walks the journal, live and replayed alike. It hands the body one result per turn of the event loop, in journal
 * order, and passes a `start` entry only once the body has asked for that operation. So whatever the body did between
 * two results the first time, it has done again before it gets the second.
 */
export class Replay {
  readonly open = new Map<string, Tracked>();
  /** The last entry consumed. */
  seen = 0;
  /** The entries that were stored when the execution began are consumed, so new work may start. */
  caughtUp = false;
  readonly #host: ExecutorHost;
  readonly #listener: ReplayListener;
  readonly #replayTo: number;
  #entries: JournalEntry[] = [];
  #next = 0;
  /** A turn is scheduled, or the body is not ready for one. */
  #busy = true;
  #closed = false;
  #deliveredAt = Date.now();
  #stuck: { since: number; timer: ReturnType<typeof setTimeout> } | undefined;

  constructor(host: ExecutorHost, replayTo: number, listener: ReplayListener) {
    this.#host = host;
    this.#replayTo = replayTo;
    this.#listener = listener;
  }

  /** Call it just before the body. Entries fed earlier wait for it. */
  begin(): void {
    this.#deliveredAt = Date.now();
    this.caughtUp = this.#replayTo === 0;
    this.#busy = false;
    this.wake();
  }

  feed(entries: JournalEntry[]): void {
    for (const entry of entries) this.#entries.push(entry);
    this.wake();
  }

  request(operation: Operation): void {
    const remote = "remote" in operation.spec && operation.spec.remote === true;
    const tracked: Tracked = { operation, lateMs: Date.now() - this.#deliveredAt, attempt: 1, remote };
    this.open.set(operation.key, tracked);
    if (this.caughtUp) this.#listener.due(tracked);
    this.wake();
  }

  /** Schedules a look at the journal and the body. */
  wake(): void {
    if (this.#busy || this.#closed) return;
    this.#busy = true;
    this.#host.nextTurn(() => this.#turn());
  }

  close(): void {
    this.#closed = true;
    this.#entries = [];
    clearTimeout(this.#stuck?.timer);
  }

  #turn(): void {
    this.#busy = false;
    while (!this.#closed) {
      const entry = this.#entries[this.#next];
      if (!entry) {
        this.#drained();
        return;
      }
      if (entry.type === "start" && !this.open.has(entry.key)) {
        this.#awaitRequest(entry);
        return;
      }
      this.#next++;
      this.seen = entry.seq;
      if (this.#consume(entry)) return;
    }
  }

  /** True if tenant code was given something, and must have its turn before the next entry. */
  #consume(entry: JournalEntry): boolean {
    if (entry.type === "input") return false;
    if (entry.type === "stop" || entry.type === "undo")
      return this.#hand(undefined, () => void this.#listener.phase(entry.type));

    const tracked = this.open.get(entry.key);
    if (!tracked) {
      this.#listener.diverged(
        addressIn(entry.key),
        `The journal goes on with ${describe(entry.key)}, which it never began.`,
      );
      return false;
    }
    const { operation } = tracked;
    if (entry.type === "start") return this.#started(tracked, entry);

    this.#listener.answered(tracked);
    if (entry.type === "settle") {
      this.open.delete(entry.key);
      if (!this.#listener.settled(tracked, entry)) return false;
      operation.branch.now = Math.max(operation.branch.now, entry.at);
      return this.#hand(operation, () => operation.deliver(entry.outcome, tracked.start));
    }
    tracked.attempt = entry.type === "attempt" ? entry.attempt : 0;
    if (entry.type === "attempt" && entry.remote) tracked.remote = true;
    if (this.caughtUp) this.#listener.due(tracked);
    return false;
  }

  #started(tracked: Tracked, entry: StartEntry): boolean {
    clearTimeout(this.#stuck?.timer);
    this.#stuck = undefined;
    const { operation } = tracked;
    if (operation.spec.kind === "event") {
      const [recorded, asked] = [entry.match, operation.spec.match].map((match) =>
        JSON.stringify(Object.entries(match ?? {}).sort()),
      );
      if (recorded !== asked) {
        this.#listener.diverged(
          addressIn(entry.key),
          `The journal has ${describe(entry.key)} with another match: ${JSON.stringify(entry.match ?? {})}.`,
        );
        return false;
      }
    }
    tracked.start = entry;
    // The journal decides where an open step runs, whatever a newer version of the code says.
    tracked.remote = entry.remote === true;
    return operation.recorded !== undefined && this.#hand(operation, () => void operation.recorded?.());
  }

  #hand(operation: Operation | undefined, give: () => undefined | Promise<void>): true {
    this.#deliveredAt = Date.now();
    this.#host.places.assume?.(operation?.branch);
    this.#busy = true;
    const pending = operation?.context ? operation.context(give) : give();
    const resume = (): void => this.#host.nextTurn(() => this.#turn());
    if (pending) pending.then(resume, resume);
    else resume();
    return true;
  }

  #drained(): void {
    this.#entries = [];
    this.#next = 0;
    if (this.seen < this.#replayTo) return;
    if (!this.caughtUp) {
      this.caughtUp = true;
      for (const tracked of this.open.values()) this.#listener.due(tracked);
    }
    this.#listener.drained();
  }

  #awaitRequest(entry: StartEntry): void {
    clearTimeout(this.#stuck?.timer);
    const since = this.#stuck?.since ?? Date.now();
    const instead = [...this.open.values()].find((tracked) => !tracked.start)?.operation.key;
    const evidence = instead ? `asked for ${describe(instead)}` : this.#listener.hasEnded() ? "ended" : undefined;
    const patienceMs =
      (evidence ? PATIENCE.withEvidenceMs : PATIENCE.withoutMs) + PATIENCE.timesLateness * (entry.lateMs ?? 0);
    // Branches that wait for locks may ask for the recorded operations in another order.
    const mayBeHeldUp = !evidence || this.#entries.some((later) => "key" in later && later.key === instead);
    const leftMs = Math.max(since, mayBeHeldUp ? this.#listener.stalled() : 0) + patienceMs - Date.now();
    if (this.#closed) return;
    if (leftMs > 0) {
      this.#stuck = { since, timer: setTimeout(() => this.wake(), Math.min(leftMs, RECHECK_MS)) };
    } else {
      const message = `The journal has ${describe(entry.key)} next, but the code ${evidence ?? "did not ask for it"}.`;
      this.#listener.diverged(addressIn(entry.key), message);
    }
  }
}

function describe(key: string): string {
  return `the ${key.slice(0, key.indexOf(":")).replace(/^(event|signal)$/, "wait for the $1")} "${addressIn(key)}"`;
}
