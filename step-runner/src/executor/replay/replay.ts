import type { FedEntry, Outcome } from "@stepwell/sdk/wire";
import { addressIn } from "@stepwell/sdk/wire";
import type { ExecutorHost } from "../host.ts";
import type { Operation, SettleEntry, StartEntry } from "./operation.ts";

/** An operation that the body has requested and the journal has not settled, with its state in the journal. */
export interface PendingOperation {
  readonly operation: Operation;
  /** How long the body had been awaiting ordinary promises when it made the request. `lateMs` on the wire. */
  readonly requestDelayMs: number;
  startEntry?: StartEntry;
  /** For a step: the number of its current attempt, from 1. */
  attemptNumber: number;
  /** For a step: that attempt has failed, and the next is not due yet. */
  isBackingOff: boolean;
  /** For a step: it runs in an execution of its own. */
  remote: boolean;
  /** For a step: the outcome that its last attempt reported, which the journal need not send back. */
  reported?: Outcome;
}

/** What replay tells its execution. */
export interface ReplayListener {
  /** Called only after replay has caught up: an operation was requested, or a step's next attempt may be due. */
  onOperationReady(pending: PendingOperation): void;
  /** The journal has settled the operation, or has replaced its current attempt with a back-off or another attempt. */
  onAttemptOver(pending: PendingOperation): void;
  /** Returns whether the body is to be given this outcome. */
  onSettled(pending: PendingOperation, entry: SettleEntry): boolean;
  /** The journal's `stop` entry: the run is stopping. */
  onStop(): void;
  /** The journal's `undo` entry: the compensations are to run. */
  onCompensate(): void;
  /** Every entry so far has been consumed, and the body has had its turn. More entries may follow. */
  onEndOfJournal(): void;
  /** The body has yet to request the next recorded operation. The listener may close the execution. */
  onBodyStalled(): void;
  /** When the queue of a lock that the stalled body may be waiting for last advanced, or 0. */
  lockQueueAdvancedAt(): number;
  /** The body does not do what the journal recorded for the operation at `address`. */
  onDiverged(address: string, message: string): void;
  /** Whether the body has returned or thrown. */
  hasBodyEnded(): boolean;
}

/**
 * A body that has not requested the next recorded operation may only be awaiting an ordinary promise, so replay waits
 * before it calls that a divergence: briefly when the body has visibly gone another way, long otherwise.
 */
const DIVERGED_AFTER = { withEvidenceMs: 3_000, withoutEvidenceMs: 60_000, timesRequestDelay: 3 };
const RECHECK_MS = 250;

/**
 * Walks the journal, live and replayed alike. It delivers one outcome per turn of the event loop, in journal order, and
 * passes a `start` entry only once the body has requested that operation. So whatever the body did between two
 * outcomes the first time, it has done again before it gets the second.
 */
export class Replay {
  /** By key. */
  readonly pending = new Map<string, PendingOperation>();
  /** The `seq` of the last entry consumed. */
  lastSeq = 0;
  /** The entries that were stored when the execution began are consumed, so new operations may start. */
  caughtUp = false;
  readonly #host: ExecutorHost;
  readonly #listener: ReplayListener;
  readonly #replayTo: number;
  #entries: FedEntry[] = [];
  #nextIndex = 0;
  /** The next turn is already arranged, so `wake` does nothing. The first turn is left to `begin`. */
  #isTurnPending = true;
  #closed = false;
  /** The body's pauses, oldest first. No entry is consumed while there is one. */
  readonly #pauses: Array<{ ready: Promise<void>; resume(): void }> = [];
  #deliveredAt = Date.now();
  /** Set while the next entry starts an operation that the body has not requested. */
  #requestWait: { since: number; timer: ReturnType<typeof setTimeout> } | undefined;

  constructor(host: ExecutorHost, replayTo: number, listener: ReplayListener) {
    this.#host = host;
    this.#replayTo = replayTo;
    this.#listener = listener;
  }

  /** To be called just before the body. No entry is consumed until then. */
  begin(): void {
    this.#deliveredAt = Date.now();
    this.caughtUp = this.#replayTo === 0;
    this.#isTurnPending = false;
    this.wake();
  }

  feed(entries: FedEntry[]): void {
    for (const entry of entries) this.#entries.push(entry);
    this.wake();
  }

  request(operation: Operation): void {
    // A dropped body may still be woken by an ordinary promise, after another execution has taken its place.
    if (this.#closed) return;
    const remote = "remote" in operation.spec && operation.spec.remote === true;
    const pending: PendingOperation = {
      operation,
      requestDelayMs: Date.now() - this.#deliveredAt,
      attemptNumber: 1,
      isBackingOff: false,
      remote,
    };
    this.pending.set(operation.key, pending);
    if (this.caughtUp) this.#listener.onOperationReady(pending);
    this.wake();
  }

  /** Resolves after `ready`, in a turn of its own and before the next entry: at the same point, however late `ready` is. */
  pause(ready: Promise<void>): Promise<void> {
    const { callers } = this.#host;
    const caller = callers.getStore();
    return new Promise((resolve) => {
      const resume = (): void => {
        callers.assume?.(caller);
        resolve();
      };
      this.#pauses.push({ ready, resume });
      this.wake();
    });
  }

  /** Schedules a turn, which consumes entries until one gives the body something. */
  wake(): void {
    if (this.#isTurnPending || this.#closed) return;
    this.#isTurnPending = true;
    this.#host.nextTurn(() => this.#turn());
  }

  close(): void {
    this.#closed = true;
    this.#entries = [];
    for (const { resume } of this.#pauses.splice(0)) resume();
    clearTimeout(this.#requestWait?.timer);
  }

  #turn(): void {
    this.#isTurnPending = false;
    const pause = this.#pauses.shift();
    if (pause) {
      // The promise that it waits for may resolve amid other work of the body, so it goes on in a later turn.
      const ownTurn = pause.ready.then(() => new Promise<void>((resolve) => this.#host.nextTurn(resolve)));
      this.#deliver(undefined, () => ownTurn.then(pause.resume));
      return;
    }
    while (!this.#closed) {
      const entry = this.#entries[this.#nextIndex];
      if (!entry) {
        this.#endOfJournal();
        return;
      }
      if (entry.type === "start" && !this.pending.has(entry.key)) {
        this.#awaitRequest(entry);
        return;
      }
      this.#nextIndex++;
      this.lastSeq = entry.seq;
      if (this.#consume(entry)) return;
    }
  }

  /** True if tenant code was given something, and must have its turn before the next entry. */
  #consume(entry: FedEntry): boolean {
    if (entry.type === "input") return false;
    if (entry.type === "stop") return this.#deliver(undefined, () => void this.#listener.onStop());
    if (entry.type === "undo") return this.#deliver(undefined, () => void this.#listener.onCompensate());

    const pending = this.pending.get(entry.key);
    if (!pending) {
      const message = `The journal goes on with ${describe(entry.key)}, which it never began.`;
      this.#listener.onDiverged(addressIn(entry.key), message);
      return false;
    }
    if (entry.type === "start") return this.#consumeStart(pending, entry);

    this.#listener.onAttemptOver(pending);
    if (entry.type === "settle") return this.#consumeSettle(pending, entry);
    if (entry.type === "settled") {
      const outcome = pending.reported;
      if (outcome) return this.#consumeSettle(pending, { ...entry, type: "settle", outcome });
      this.#listener.onDiverged(addressIn(entry.key), `The journal takes ${describe(entry.key)} for reported here.`);
      return false;
    }
    pending.attemptNumber = entry.attempt;
    pending.isBackingOff = entry.type === "backoff";
    if (entry.type === "attempt" && entry.remote) pending.remote = true;
    if (this.caughtUp) this.#listener.onOperationReady(pending);
    return false;
  }

  #consumeSettle(pending: PendingOperation, entry: SettleEntry): boolean {
    const { operation } = pending;
    this.pending.delete(entry.key);
    if (!this.#listener.onSettled(pending, entry)) return false;
    operation.branch.now = Math.max(operation.branch.now, entry.at);
    return this.#deliver(operation, () => operation.deliver(entry.outcome, pending.startEntry));
  }

  #consumeStart(pending: PendingOperation, entry: StartEntry): boolean {
    clearTimeout(this.#requestWait?.timer);
    this.#requestWait = undefined;
    const { operation } = pending;
    if (operation.spec.kind === "event") {
      const [recorded, requested] = [entry.match, operation.spec.match].map((match) =>
        JSON.stringify(Object.entries(match ?? {}).sort()),
      );
      if (recorded !== requested) {
        this.#listener.onDiverged(
          addressIn(entry.key),
          `The journal has ${describe(entry.key)} with another match: ${JSON.stringify(entry.match ?? {})}.`,
        );
        return false;
      }
    }
    pending.startEntry = entry;
    // The journal decides where a pending step runs, whatever a newer version of the code says.
    pending.remote = entry.remote === true;
    return operation.onRecorded !== undefined && this.#deliver(operation, () => void operation.onRecorded?.());
  }

  /** Calls into tenant code, in the operation's async context, and schedules the next turn for after that. */
  #deliver(operation: Operation | undefined, call: () => undefined | Promise<void>): true {
    this.#deliveredAt = Date.now();
    this.#host.callers.assume?.(operation?.branch);
    this.#isTurnPending = true;
    const delivering = operation?.asyncContext ? operation.asyncContext(call) : call();
    const resume = (): void => this.#host.nextTurn(() => this.#turn());
    if (delivering) delivering.then(resume, resume);
    else resume();
    return true;
  }

  #endOfJournal(): void {
    this.#entries = [];
    this.#nextIndex = 0;
    if (this.lastSeq < this.#replayTo) return;
    if (!this.caughtUp) {
      this.caughtUp = true;
      for (const pending of this.pending.values()) this.#listener.onOperationReady(pending);
    }
    this.#listener.onEndOfJournal();
  }

  #awaitRequest(entry: StartEntry): void {
    clearTimeout(this.#requestWait?.timer);
    const since = this.#requestWait?.since ?? Date.now();
    const otherKey = [...this.pending.values()].find(({ startEntry }) => !startEntry)?.operation.key;
    const evidence = otherKey ? `asked for ${describe(otherKey)}` : this.#listener.hasBodyEnded() ? "ended" : undefined;
    const limitMs =
      (evidence ? DIVERGED_AFTER.withEvidenceMs : DIVERGED_AFTER.withoutEvidenceMs) +
      DIVERGED_AFTER.timesRequestDelay * (entry.lateMs ?? 0);
    // Branches that wait for locks may request the recorded operations in another order.
    const mayBeStalled = !evidence || this.#entries.some((later) => "key" in later && later.key === otherKey);
    if (mayBeStalled) this.#listener.onBodyStalled();
    if (this.#closed) return;
    // A body in a queue that advances has not diverged, so the limit counts from the last advance.
    const leftMs = Math.max(since, mayBeStalled ? this.#listener.lockQueueAdvancedAt() : 0) + limitMs - Date.now();
    if (leftMs > 0) {
      this.#requestWait = { since, timer: setTimeout(() => this.wake(), Math.min(leftMs, RECHECK_MS)) };
    } else {
      const message = `The journal has ${describe(entry.key)} next, but the code ${evidence ?? "did not ask for it"}.`;
      this.#listener.onDiverged(addressIn(entry.key), message);
    }
  }
}

/** The `lateMs` of an operation's `start` report: its request's delay, if that is long enough to be worth recording. */
export function reportedLateMs({ requestDelayMs }: PendingOperation): number | undefined {
  return requestDelayMs >= 100 ? requestDelayMs : undefined;
}

function describe(key: string): string {
  return `the ${key.slice(0, key.indexOf(":")).replace(/^(event|signal)$/, "wait for the $1")} "${addressIn(key)}"`;
}
