import type { Command, OpenCommand, Reply, Report } from "@stepwell/sdk/wire";
import { backgroundTimers, PROTOCOL, readableReport, systemTimers, type Timers } from "@stepwell/sdk/wire";
import type { ExecutionHandle, Launcher } from "../executor/launcher.ts";
import { ReplyBuffer, type ReportSource } from "./reply-buffer.ts";
import { canWait, HANDED_BACK, isFinal, ReportLog } from "./report-log.ts";
import { SendWindows } from "./send-windows.ts";

/** How long work goes on with nobody listening. An orchestrator that is away for longer starts it again. */
export const ORPHAN_MS = 3_600_000;
/** The same for an idle execution, which loses nothing by being replayed. */
const IDLE_ORPHAN_MS = 60_000;

/** One connection's access to the runner's executions. */
export interface Session {
  receive(command: Command): void;
  /** The connection is gone. Its executions go on, unless they are queued, and wait to be attached again. */
  end(): void;
}

interface Connection {
  readonly replies: ReplyBuffer;
  readonly executions: Set<ExecutionEntry>;
}

interface ExecutionEntry extends ReportSource {
  /** Identifies the run, so that a later epoch replaces this execution. Absent for tasks that only read a run. */
  readonly runKey: string | undefined;
  readonly epoch: number;
  handle?: ExecutionHandle;
  connection?: Connection;
  /** The `seq` of the last entry fed. */
  seen: number;
  /** The execution has reported `idle`, and has been fed nothing since. */
  isIdle: boolean;
  /** The execution's last report was `queued`. */
  isQueued: boolean;
  /** The journal is kept back until the execution is admitted, and none of it has come yet. */
  awaitsJournal: boolean;
  isOver: boolean;
  cancelDrop?: () => void;
}

/** The executions of one runner. They outlive connections: a connection may carry many, and any may carry each. */
export class Executions {
  readonly #launcher: Launcher;
  readonly #timers: Timers | undefined;
  readonly #windows: SendWindows;
  readonly #byId = new Map<string, ExecutionEntry>();
  readonly #byRun = new Map<string, ExecutionEntry>();

  constructor(launcher: Launcher, timers?: Timers) {
    this.#launcher = launcher;
    this.#timers = timers;
    this.#windows = new SendWindows(timers ?? systemTimers);
  }

  get size(): number {
    return this.#byId.size;
  }

  /** How many executions are running, or have reports that the orchestrator has not stored. */
  get unfinished(): number {
    let count = 0;
    for (const { isOver, log } of this.#byId.values()) {
      // A final report is not worth a long wait: without it, `gone` ends the execution too.
      if (!isOver || log.last - log.acknowledged > 1) count++;
    }
    return count;
  }

  /** `deliver` is never called during a call of the session. */
  connect(deliver: (replies: Reply[]) => void): Session {
    const connection = {
      replies: new ReplyBuffer(deliver, this.#timers ?? systemTimers, this.#windows),
      executions: new Set<ExecutionEntry>(),
    };
    return {
      receive: (command) => this.#receive(connection, command),
      end: () => {
        for (const execution of connection.executions) {
          this.#detach(execution);
          this.#dropLater(execution);
          this.#handBackIfDisconnected(execution);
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
      connection.replies.add({ type: "gone", id });
    } else if (command.type === "attach") {
      connection.replies.add({ type: "attached", id, seen: execution.seen });
      this.#attach(execution, connection, command.ack);
    } else if (execution.connection === connection) {
      execution.awaitsJournal = command.whenAdmitted === true;
      this.#feed(execution, command);
      if (command.more) this.#askForPage(execution, connection);
    }
  }

  #askForPage(execution: ExecutionEntry, { replies }: Connection): void {
    const ask = (): void => replies.add({ type: "next", id: execution.id });
    if (!execution.awaitsJournal || !execution.handle?.whenAdmitted) ask();
    else execution.handle.whenAdmitted(() => execution.awaitsJournal && ask());
  }

  #open(connection: Connection, open: OpenCommand): void {
    const { id, epoch } = open;
    const runKey = runKeyOf(open);
    const sameRun = runKey === undefined ? undefined : this.#byRun.get(runKey);
    if (open.protocol > PROTOCOL || (sameRun && sameRun.epoch > epoch)) {
      const reason =
        open.protocol > PROTOCOL ? protocolTooNew(open.protocol) : "A later execution of this run is under way.";
      connection.replies.add(refusal(id, reason));
      return;
    }
    if (sameRun) {
      sameRun.connection?.replies.add({ type: "gone", id: sameRun.id });
      this.#drop(sameRun);
    }
    const execution: ExecutionEntry = {
      id,
      runKey,
      epoch,
      log: new ReportLog(),
      tenant: open.workload.scope.tenant,
      sent: 0,
      sendBatch: () => execution.connection?.replies.sendBatch(execution),
      seen: 0,
      isIdle: false,
      isQueued: false,
      awaitsJournal: false,
      isOver: false,
      connection,
    };
    this.#byId.set(id, execution);
    if (runKey !== undefined) this.#byRun.set(runKey, execution);
    connection.executions.add(execution);
    execution.handle = this.#launcher(
      open,
      (report) => this.#report(execution, readableReport(report, open)),
      execution.log.askForCredit,
    );
  }

  #attach(execution: ExecutionEntry, connection: Connection, ack: number): void {
    this.#detach(execution);
    execution.connection = connection;
    connection.executions.add(execution);
    execution.log.acknowledge(ack);
    execution.sent = execution.log.acknowledged;
    connection.replies.send(execution);
  }

  #feed(execution: ExecutionEntry, { entries, ack }: Extract<Command, { type: "journal" }>): void {
    execution.log.acknowledge(ack);
    this.#windows.acknowledge(execution, ack);
    if (execution.isOver) {
      if (ack >= execution.log.last) this.#drop(execution);
      return;
    }
    const fresh = entries.filter(({ seq }) => seq > execution.seen);
    const last = fresh.at(-1);
    if (!last) return;
    execution.seen = last.seq;
    execution.isIdle = false;
    execution.handle?.feed(fresh);
  }

  #report(execution: ExecutionEntry, report: Report): void {
    const kept = execution.isOver ? undefined : execution.log.add(report);
    if (!kept) return;
    execution.isIdle = kept.type === "idle" && kept.seen >= execution.seen;
    execution.isQueued = kept.type === "queued";
    if (isFinal(kept)) this.#stop(execution);
    if (canWait(kept)) execution.connection?.replies.hold(execution);
    else execution.connection?.replies.send(execution);
    this.#handBackIfDisconnected(execution);
  }

  /**
   * Ends an execution that has no connection and cannot begin. If it is queued, another runner might record its steps
   * first. If it lacks its journal, it would hold a permit for nothing.
   */
  #handBackIfDisconnected(execution: ExecutionEntry): void {
    if ((execution.isQueued || execution.awaitsJournal) && !execution.connection) this.#report(execution, HANDED_BACK);
  }

  #stop(execution: ExecutionEntry): void {
    if (execution.isOver) return;
    execution.isOver = true;
    execution.handle?.close();
  }

  #detach(execution: ExecutionEntry): void {
    execution.cancelDrop?.();
    execution.connection?.executions.delete(execution);
    execution.connection?.replies.forget(execution);
    execution.connection = undefined;
  }

  #dropLater(execution: ExecutionEntry): void {
    const { isIdle } = execution;
    execution.cancelDrop = (this.#timers ?? backgroundTimers).after(isIdle ? IDLE_ORPHAN_MS : ORPHAN_MS, () => {
      if (isIdle && !execution.isIdle) this.#dropLater(execution);
      else this.#drop(execution);
    });
  }

  #drop(execution: ExecutionEntry): void {
    this.#detach(execution);
    this.#byId.delete(execution.id);
    if (execution.runKey !== undefined) this.#byRun.delete(execution.runKey);
    this.#stop(execution);
  }
}

/** The seed tells a run from an earlier, deleted one of the same id, whose epochs say nothing about it. */
function runKeyOf({ workload: { scope }, task }: OpenCommand): string | undefined {
  return task.type === "run" ? `${scope.tenant}/${scope.environment}/${task.run.seed}/${task.run.id}` : undefined;
}

export function protocolTooNew(protocol: number): string {
  return `The runner speaks protocol ${PROTOCOL} and the server speaks ${protocol}. Upgrade the runner.`;
}

/** The only frame of an execution that was never started. */
export function refusal(id: string, reason: string): Reply {
  return { type: "reports", id, n: 1, reports: [{ type: "unavailable", reason }] };
}
