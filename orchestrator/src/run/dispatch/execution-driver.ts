import type { Command, JournalEntry, OpenCommand, Reply } from "@stepwell/sdk/wire";
import type { ActorContext } from "../../actors/actor.ts";
import type { Link, Placement, PlacementRequest } from "../../fleets/runners.ts";
import { problemOf } from "../decisions/leases.ts";
import type { LeaseUpdate } from "../decisions/run-event.ts";
import { type Page, takePage } from "../journal-pages.ts";
import type { Lease } from "../state.ts";

/** What differs between the kinds of execution: a run's body, a remote step and a query. */
export interface Work {
  /** The execution's id on the runner. */
  readonly id: string;
  readonly placement: PlacementRequest;
  open(placed: Placement): Omit<OpenCommand, "type" | "id">;
  /** The `seq` of the last entry that the runner should have by now. */
  journalEnd(): number;
  /** The first page of the entries in `(after, through]`, or `undefined` if they cannot be read. */
  page(after: number, through: number): Page | undefined;
  /** Whether the journal is worth a round trip to keep it out of the runner's queue. */
  hasLongJournal(): boolean;
  isStopping(): boolean;
  /** Must lead to a call of the driver's `sync` or `close`. */
  update(update: LeaseUpdate): void;
}

/** An execution's I/O: places or attaches the execution, passes its reports in and sends the journal out. */
export class ExecutionDriver {
  readonly #context: ActorContext;
  readonly #work: Work;
  #link: Link | undefined;
  #release: (() => void) | undefined;
  /** `paused` while a page waits for room, or the runner has yet to say where its journal ends or to ask for more. */
  #state: "off" | "placing" | "paused" | "open" | "ended" = "off";
  /** The `open` command. It is sent once the lease's runner is stored, so that a restart knows where to attach. */
  #opening: Command | undefined;
  #sentThrough = 0;
  #sentAck = 0;
  /** The journal is kept back until the runner admits the execution, or until a `stop`, which passes the queue. */
  #isPausedUntilStop = false;

  constructor(context: ActorContext, work: Work) {
    this.#context = context;
    this.#work = work;
  }

  /**
   * Brings the runner up to date. `fresh` may give the last entries of the work's journal, those past `freshAfter`,
   * which saves a read.
   */
  sync(lease: Lease, fresh?: JournalEntry[], freshAfter?: number): void {
    if (this.#isPausedUntilStop && this.#state === "paused" && this.#work.isStopping()) this.#state = "open";
    if (this.#state === "open") {
      this.#push(lease, freshAfter === this.#sentThrough ? fresh : undefined);
    } else if (this.#state === "off" && lease.retryAt === undefined) {
      this.#release ??= this.#context.hold();
      if (lease.runner === undefined) void this.#place(lease);
      else this.#attach(lease.runner, lease.acked);
    }
  }

  /** Ends the execution, because its lease has ended. */
  close(): void {
    const link = this.#link;
    this.#send({ type: "close", id: this.#work.id });
    this.#context.whenDurable(() => link?.close());
    this.#state = "ended";
    this.#release?.();
  }

  /** Disconnects because the actor is being dropped. The execution continues, and the next instance attaches to it. */
  dispose(): void {
    this.#state = "ended";
    this.#link?.close();
  }

  async #place({ avoid }: Lease): Promise<void> {
    const work = this.#work;
    this.#state = "placing";
    const placed = await this.#context.services.runners.place({ ...work.placement, avoid }).catch(problemOf);
    if (this.#state !== "placing") return;
    if (typeof placed === "string") {
      work.update({ type: "unplaced", reason: placed });
      return;
    }
    this.#connect(placed.runner);
    this.#state = "open";
    this.#opening = { type: "open", id: work.id, ...work.open(placed) };
    work.update({ type: "placed", runner: placed.runner });
  }

  #attach(runner: string, ack: number): void {
    this.#connect(runner);
    this.#state = "paused";
    this.#sentAck = ack;
    this.#send({ type: "attach", id: this.#work.id, ack });
  }

  #connect(runner: string): void {
    const { id, placement } = this.#work;
    const listener = { receive: (reply: Reply) => this.#receive(reply), closed: (reason: string) => this.#cut(reason) };
    this.#isPausedUntilStop = false;
    this.#link = this.#context.services.runners.link(placement.scope, runner, id, listener, this.#context);
  }

  #cut(reason: string): void {
    if (this.#state === "ended") return;
    this.#link = undefined;
    this.#state = "off";
    this.#work.update({ type: "cut", reason });
  }

  #receive(reply: Reply): void {
    if (this.#state === "ended") return;
    if (reply.type === "gone") {
      this.#work.update({ type: "gone" });
    } else if (reply.type === "reports") {
      this.#work.update({ type: "reports", first: reply.n, reports: reply.reports });
    } else {
      if (reply.type === "attached") this.#sentThrough = reply.seen;
      this.#state = "open";
      this.#work.update({ type: "reports", first: 1, reports: [] });
    }
  }

  #push(lease: Lease, fresh: JournalEntry[] | undefined): void {
    const { acked } = lease;
    const work = this.#work;
    const isFirstFrame = this.#opening !== undefined;
    if (this.#opening) this.#send(this.#opening);
    this.#opening = undefined;
    this.#isPausedUntilStop = false;
    const through = work.journalEnd();
    if (this.#sentThrough >= through && this.#sentAck === acked) return;
    if (isFirstFrame && through > 0 && work.hasLongJournal()) {
      this.#state = "paused";
      this.#isPausedUntilStop = !work.isStopping();
      this.#send({ type: "journal", id: work.id, entries: [], ack: acked, more: true, whenAdmitted: true });
      return;
    }

    const unsent = this.#sentThrough >= through ? [] : fresh;
    const link = this.#link;
    if (unsent || !link?.sendWhenRoom || !work.hasLongJournal()) {
      const page = unsent ? takePage(unsent, through) : work.page(this.#sentThrough, through);
      if (page) this.#send(this.#commandOf(page, acked));
      return;
    }
    this.#state = "paused";
    this.#context.whenDurable(() =>
      link.sendWhenRoom?.(() => (this.#link === link ? this.#readPage(lease, through, acked) : undefined)),
    );
  }

  /** Reads the page that has waited for room. Only `through` and `acked` are known to be durable by now. */
  #readPage(lease: Lease, through: number, acked: number): Command | undefined {
    if (this.#state !== "paused") return undefined;
    try {
      const page = this.#work.page(this.#sentThrough, through);
      // If the run has gone on meanwhile, the runner's `next` brings the rest.
      const isBehind = this.#work.journalEnd() > through || lease.acked > acked;
      return page && this.#commandOf({ ...page, more: page.more || isBehind }, acked);
    } catch (error) {
      this.#context.reset(error);
      return undefined;
    }
  }

  /** Notes the page as sent. */
  #commandOf({ entries, more }: Page, ack: number): Command {
    this.#sentThrough = entries.at(-1)?.seq ?? this.#sentThrough;
    this.#sentAck = ack;
    this.#state = more ? "paused" : "open";
    return { type: "journal", id: this.#work.id, entries, ack, more: more || undefined };
  }

  #send(command: Command): void {
    const link = this.#link;
    if (link) this.#context.whenDurable(() => link.send(command));
  }
}
