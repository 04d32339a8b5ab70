import type { Command, OpenCommand, Reply, Report } from "@stepwell/sdk/wire";
import { backgroundTimers, PROTOCOL, readableReport, systemTimers, type Timers } from "@stepwell/sdk/wire";
import type { Launched, Launcher } from "../executor/launcher.ts";
import { Outbox, type Reporter } from "./outbox.ts";
import { canWait, HANDED_BACK, isFinal, ReportLog } from "./report-log.ts";

/** How long work goes on with nobody listening. An orchestrator that is away for longer starts it again. */
export const ORPHAN_MS = 3_600_000;
/** The same for an execution that only waits, of which replay loses nothing. */
const RESTING_ORPHAN_MS = 60_000;

/** One connection's view of the table. */
export interface Session {
  receive(command: Command): void;
  /** The connection is gone. Its executions go on, unless they are queued, and wait to be attached again. */
  end(): void;
}

interface Connection {
  readonly outbox: Outbox;
  readonly executions: Set<Execution>;
}

interface Execution extends Reporter {
  /** What a later epoch replaces. Absent for tasks that only read a run. */
  readonly run: string | undefined;
  readonly epoch: number;
  launched?: Launched;
  connection?: Connection;
  /** The `seq` of the last entry fed. */
  seen: number;
  /** Whether it has said that it is idle, and has had nothing since. */
  resting: boolean;
  /** Whether its last word was that it waits for a slot. */
  queued: boolean;
  over: boolean;
  cancelDrop?: () => void;
}

/** The executions of one runner. They outlive connections: a connection may carry many, and any may carry each. */
export class Executions {
  readonly #launcher: Launcher;
  readonly #timers: Timers | undefined;
  readonly #byId = new Map<string, Execution>();
  readonly #byRun = new Map<string, Execution>();

  constructor(launcher: Launcher, timers?: Timers) {
    this.#launcher = launcher;
    this.#timers = timers;
  }

  /** How many are at work, or have reports that the orchestrator has not stored. */
  get unfinished(): number {
    let count = 0;
    for (const { over, log } of this.#byId.values()) {
      // A final report that is lost does no harm: `gone` then says the same.
      if (!over || log.last - log.acknowledged > 1) count++;
    }
    return count;
  }

  /** `deliver` is never called during a call of the session. */
  connect(deliver: (replies: Reply[]) => void): Session {
    const connection = { outbox: new Outbox(deliver, this.#timers ?? systemTimers), executions: new Set<Execution>() };
    return {
      receive: (command) => this.#receive(connection, command),
      end: () => {
        for (const execution of connection.executions) {
          this.#detach(execution);
          this.#dropLater(execution);
          this.#handBackIfStranded(execution);
        }
      },
    };
  }

  close(): void {
    for (const execution of this.#byId.values()) this.#drop(execution);
  }

  #receive(connection: Connection, command: Command): void {
    const { id } = command;
    const execution = this.#byId.get(id);
    if (command.type === "open") {
      if (execution) this.#attach(execution, connection, 0);
      else this.#open(connection, command);
    } else if (command.type === "close") {
      if (execution) this.#drop(execution);
    } else if (!execution) {
      connection.outbox.say({ type: "gone", id });
    } else if (command.type === "attach") {
      connection.outbox.say({ type: "attached", id, seen: execution.seen });
      this.#attach(execution, connection, command.ack);
    } else if (execution.connection === connection) {
      this.#feed(execution, command);
      if (command.more) connection.outbox.say({ type: "next", id });
    }
  }

  #open(connection: Connection, open: OpenCommand): void {
    const { id, epoch } = open;
    const run = runOf(open);
    const rival = run === undefined ? undefined : this.#byRun.get(run);
    if (open.protocol > PROTOCOL || (rival && rival.epoch > epoch)) {
      const reason = open.protocol > PROTOCOL ? tooNew(open.protocol) : "A later execution of this run is under way.";
      connection.outbox.say(refusal(id, reason));
      return;
    }
    if (rival) {
      rival.connection?.outbox.say({ type: "gone", id: rival.id });
      this.#drop(rival);
    }
    const execution: Execution = {
      id,
      run,
      epoch,
      log: new ReportLog(),
      sent: 0,
      seen: 0,
      resting: false,
      queued: false,
      over: false,
      connection,
    };
    this.#byId.set(id, execution);
    if (run !== undefined) this.#byRun.set(run, execution);
    connection.executions.add(execution);
    execution.launched = this.#launcher(open, (report) => this.#report(execution, readableReport(report, open)));
  }

  #attach(execution: Execution, connection: Connection, ack: number): void {
    this.#detach(execution);
    execution.connection = connection;
    connection.executions.add(execution);
    execution.log.acknowledge(ack);
    execution.sent = execution.log.acknowledged;
    connection.outbox.send(execution);
  }

  #feed(execution: Execution, { entries, ack }: Extract<Command, { type: "journal" }>): void {
    execution.log.acknowledge(ack);
    if (execution.over) {
      if (ack >= execution.log.last) this.#drop(execution);
      return;
    }
    const fresh = entries.filter(({ seq }) => seq > execution.seen);
    const last = fresh.at(-1);
    if (!last) return;
    execution.seen = last.seq;
    execution.resting = false;
    execution.launched?.feed(fresh);
  }

  #report(execution: Execution, report: Report): void {
    const kept = execution.over ? undefined : execution.log.add(report);
    if (!kept) return;
    execution.resting = kept.type === "idle" && kept.seen >= execution.seen;
    execution.queued = kept.type === "queued";
    if (isFinal(kept)) this.#stop(execution);
    if (canWait(kept)) execution.connection?.outbox.hold(execution);
    else execution.connection?.outbox.send(execution);
    this.#handBackIfStranded(execution);
  }

  /** By the time it got a slot, another runner might have recorded the steps that it would run. */
  #handBackIfStranded(execution: Execution): void {
    if (execution.queued && !execution.connection) this.#report(execution, HANDED_BACK);
  }

  #stop(execution: Execution): void {
    if (execution.over) return;
    execution.over = true;
    execution.launched?.close();
  }

  #detach(execution: Execution): void {
    execution.cancelDrop?.();
    execution.connection?.executions.delete(execution);
    execution.connection?.outbox.forget(execution);
    execution.connection = undefined;
  }

  #dropLater(execution: Execution): void {
    const { resting } = execution;
    execution.cancelDrop = (this.#timers ?? backgroundTimers).after(resting ? RESTING_ORPHAN_MS : ORPHAN_MS, () => {
      if (resting && !execution.resting) this.#dropLater(execution);
      else this.#drop(execution);
    });
  }

  #drop(execution: Execution): void {
    this.#detach(execution);
    this.#byId.delete(execution.id);
    if (execution.run !== undefined) this.#byRun.delete(execution.run);
    this.#stop(execution);
  }
}

/** The seed tells a run from an earlier, deleted one of the same id, whose epochs say nothing about it. */
function runOf({ workload: { scope }, task }: OpenCommand): string | undefined {
  return task.type === "run" ? `${scope.tenant}/${scope.environment}/${task.run.seed}/${task.run.id}` : undefined;
}

export function tooNew(protocol: number): string {
  return `The runner speaks protocol ${PROTOCOL} and the server speaks ${protocol}. Upgrade the runner.`;
}

/** The only frame of an execution that was never started. */
export function refusal(id: string, reason: string): Reply {
  return { type: "reports", id, n: 1, reports: [{ type: "unavailable", reason }] };
}
