import type { Command, JournalEntry, Reply } from "@stepwell/sdk/wire";
import type { Link, Placement } from "../../fleets/runners.ts";
import { isolationOf } from "../decisions/code-faults.ts";
import { problemOf } from "../decisions/leases.ts";
import type { LeaseUpdate } from "../decisions/run-event.ts";
import { takePage } from "../journal-pages.ts";
import type { RunHandle } from "../run-handle.ts";
import type { ExecutionLease } from "../state.ts";
import { protocolOf, runSeedOf } from "./run-seed.ts";

/**
 * After this many runners are lost with nothing recorded, every step runs remotely: one of them may be killing runners
 * before it is reported.
 */
const LOSSES_BEFORE_REMOTE_STEPS = 3;
/** A journal of up to about this size goes with `open`. A longer one is worth a round trip to keep it out of a queue. */
const SHORT_JOURNAL_BYTES = 64 * 1024;
/** About what an operation adds to the journal, apart from its value. */
const OPERATION_BYTES = 200;

/** An execution's I/O: places or attaches the execution, passes its reports in and sends the journal out. */
export class ExecutionDriver {
  readonly epoch: number;
  readonly #run: RunHandle;
  readonly #id: string;
  #link: Link | undefined;
  #release: (() => void) | undefined;
  /** `paused` while the runner has yet to say where its journal ends, or to ask for the next page. */
  #state: "off" | "placing" | "paused" | "open" | "ended" = "off";
  /** The `open` command. It is sent once the lease's runner is stored, so that a restart knows where to attach. */
  #opening: Command | undefined;
  #sentThrough = 0;
  #sentAck = 0;
  /** The journal is kept back until the runner admits the execution, or until a `stop`, which passes the queue. */
  #isPausedUntilStop = false;

  constructor(run: RunHandle, epoch: number) {
    this.#run = run;
    this.epoch = epoch;
    this.#id = `${run.state.origin.executionPrefix}.${epoch}`;
  }

  /** Brings the runner up to date with the run. `fresh` are the last decision's entries, which saves a read. */
  sync(lease: ExecutionLease, fresh: JournalEntry[], freshAfter: number): void {
    if (this.#isPausedUntilStop && this.#state === "paused" && this.#run.state.head.stop) this.#state = "open";
    if (this.#state === "open") {
      this.#push(lease, freshAfter === this.#sentThrough ? fresh : undefined);
    } else if (this.#state === "off" && lease.retryAt === undefined) {
      this.#release ??= this.#run.context.hold();
      if (lease.runner === undefined) void this.#place(lease);
      else this.#attach(lease.runner, lease.acked);
    }
  }

  /** Ends the execution, because its lease has ended. */
  close(): void {
    const link = this.#link;
    this.#send({ type: "close", id: this.#id });
    this.#run.context.whenDurable(() => link?.close());
    this.#state = "ended";
    this.#release?.();
  }

  /** Disconnects because the actor is being dropped. The execution continues, and the next instance attaches to it. */
  dispose(): void {
    this.#state = "ended";
    this.#link?.close();
  }

  async #place({ avoid }: ExecutionLease): Promise<void> {
    const { origin } = this.#run.state;
    this.#state = "placing";
    const request = { scope: origin.scope, version: origin.version, runId: origin.runId, avoid };
    const placed = await this.#run.context.services.runners.place(request).catch(problemOf);
    if (this.#state !== "placing") return;
    if (typeof placed === "string") {
      this.#update({ type: "unplaced", reason: placed });
      return;
    }
    this.#open(placed);
    this.#update({ type: "placed", runner: placed.runner });
  }

  #open({ runner, workload, publicUrl }: Placement): void {
    const { state } = this.#run;
    const { trouble, ends } = state.head;
    const sendOut = (trouble?.losses ?? 0) >= LOSSES_BEFORE_REMOTE_STEPS || undefined;
    const task = { type: "run", run: runSeedOf(state, publicUrl), replayTo: ends.journal, sendOut } as const;
    this.#connect(runner);
    this.#state = "open";
    this.#opening = {
      type: "open",
      id: this.#id,
      protocol: protocolOf(state),
      epoch: this.epoch,
      workload: { ...workload, ...isolationOf(state), moves: trouble?.moves ?? 0 },
      task,
    };
  }

  #attach(runner: string, ack: number): void {
    this.#connect(runner);
    this.#state = "paused";
    this.#sentAck = ack;
    this.#send({ type: "attach", id: this.#id, ack });
  }

  #connect(runner: string): void {
    this.#isPausedUntilStop = false;
    this.#link = this.#run.context.services.runners.link(this.#run.state.origin.scope, runner, this.#id, {
      receive: (reply) => this.#receive(reply),
      closed: (reason) => {
        if (this.#state === "ended") return;
        this.#link = undefined;
        this.#state = "off";
        this.#update({ type: "cut", reason });
      },
    });
  }

  #receive(reply: Reply): void {
    if (this.#state === "ended") return;
    if (reply.type === "gone") {
      this.#update({ type: "gone" });
    } else if (reply.type === "reports") {
      this.#update({ type: "reports", first: reply.n, reports: reply.reports });
    } else {
      if (reply.type === "attached") this.#sentThrough = reply.seen;
      this.#state = "open";
      this.#update({ type: "reports", first: 1, reports: [] });
    }
  }

  #push({ acked }: ExecutionLease, fresh: JournalEntry[] | undefined): void {
    const isFirstFrame = this.#opening !== undefined;
    if (this.#opening) this.#send(this.#opening);
    this.#opening = undefined;
    this.#isPausedUntilStop = false;
    const through = this.#run.state.head.ends.journal;
    if (this.#sentThrough >= through && this.#sentAck === acked) return;
    if (isFirstFrame && through > 0 && this.#hasLongJournal()) {
      this.#state = "paused";
      this.#isPausedUntilStop = !this.#run.state.head.stop;
      this.#send({ type: "journal", id: this.#id, entries: [], ack: acked, more: true, whenAdmitted: true });
      return;
    }

    const unsent = this.#sentThrough >= through ? [] : (fresh ?? this.#run.journal.after(this.#sentThrough));
    const page = this.#run.readOrFail(() => takePage(unsent, through));
    if (!page) return;
    this.#sentThrough = page.entries.at(-1)?.seq ?? this.#sentThrough;
    this.#sentAck = acked;
    if (page.more) this.#state = "paused";
    this.#send({ type: "journal", id: this.#id, entries: page.entries, ack: acked, more: page.more || undefined });
  }

  /** Judged from the head, to read nothing. Chunks count too, which at worst costs the round trip. */
  #hasLongJournal(): boolean {
    const { origin, head } = this.#run.state;
    const values = head.valueBytes - origin.input.length - (origin.context?.length ?? 0);
    return values + OPERATION_BYTES * head.counts.operations > SHORT_JOURNAL_BYTES;
  }

  #send(command: Command): void {
    const link = this.#link;
    if (link) this.#run.context.whenDurable(() => link.send(command));
  }

  #update(update: LeaseUpdate): void {
    this.#run.tryApply({ type: "execution", epoch: this.epoch, update });
  }
}
