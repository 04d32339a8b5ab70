import type { Command, JournalEntry, Reply } from "@stepwell/sdk/wire";
import type { Link, Placement } from "../../fleets/runners.ts";
import { needsOwnProcess } from "../decisions/code-faults.ts";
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

  constructor(run: RunHandle, epoch: number) {
    this.#run = run;
    this.epoch = epoch;
    this.#id = `${run.state.origin.executionPrefix}.${epoch}`;
  }

  /** Brings the runner up to date with the run. `fresh` are the last decision's entries, which saves a read. */
  sync(lease: ExecutionLease, fresh: JournalEntry[], freshAfter: number): void {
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
    const isolate = state.origin.policy.isolate || needsOwnProcess(trouble) || undefined;
    const sendOut = (trouble?.losses ?? 0) >= LOSSES_BEFORE_REMOTE_STEPS || undefined;
    const task = { type: "run", run: runSeedOf(state, publicUrl), replayTo: ends.journal, sendOut } as const;
    this.#connect(runner);
    this.#state = "open";
    this.#opening = {
      type: "open",
      id: this.#id,
      protocol: protocolOf(state),
      epoch: this.epoch,
      workload: { ...workload, isolate, moves: trouble?.moves ?? 0 },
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
    if (this.#opening) this.#send(this.#opening);
    this.#opening = undefined;
    const through = this.#run.state.head.ends.journal;
    if (this.#sentThrough >= through && this.#sentAck === acked) return;

    const unsent = this.#sentThrough >= through ? [] : (fresh ?? this.#run.journal.after(this.#sentThrough));
    const page = this.#run.readOrFail(() => takePage(unsent, through));
    if (!page) return;
    this.#sentThrough = page.entries.at(-1)?.seq ?? this.#sentThrough;
    this.#sentAck = acked;
    if (page.more) this.#state = "paused";
    this.#send({ type: "journal", id: this.#id, entries: page.entries, ack: acked, more: page.more || undefined });
  }

  #send(command: Command): void {
    const link = this.#link;
    if (link) this.#run.context.whenDurable(() => link.send(command));
  }

  #update(update: LeaseUpdate): void {
    this.#run.tryApply({ type: "execution", epoch: this.epoch, update });
  }
}
