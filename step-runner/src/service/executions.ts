import type { Command, OpenCommand, Reply, Report } from "@stepwell/sdk/wire";
import { backgroundTimers, PROTOCOL, readableReport, systemTimers, type Timers } from "@stepwell/sdk/wire";
import type { ExecutionHandle, Launcher } from "../executor/launcher.ts";
import { reportBytes } from "../executor/report-bytes.ts";
import { canWait, LARGE_REPORT_BYTES } from "../executor/report-gate.ts";
import { type Claim, Fence } from "./fence.ts";
import { ReplyBuffer, type ReportSource } from "./reply-buffer.ts";
import { HANDED_BACK, isFinal, ReportLog } from "./report-log.ts";
import { SendWindows } from "./send-windows.ts";

/** How long work goes on with nobody listening. An orchestrator that is away for longer starts it again. */
export const ORPHAN_MS = 3_600_000;
/** The same for an idle execution, which loses nothing by being replayed. */
const IDLE_ORPHAN_MS = 60_000;

/** One connection's access to the runner's executions. */
export interface Session {
  receive(command: Command): void;
  /** The connection is gone. Its executions go on, unless they have yet to begin, and wait to be attached again. */
  end(): void;
}

interface Connection {
  readonly replies: ReplyBuffer;
  readonly executions: Set<ExecutionEntry>;
}

interface ExecutionEntry extends ReportSource {
  readonly claim: Claim | undefined;
  /** For a remote step: the last entry that it replays. */
  readonly stepReplayTo: number | undefined;
  handle?: ExecutionHandle;
  connection?: Connection;
  /** The `seq` of the last entry fed. */
  seen: number;
  /** The execution has reported `idle`, and has been fed nothing since. */
  isIdle: boolean;
  /** The execution's last report was `queued`, or it is a remote step whose function has not been called. */
  hasYetToBegin: boolean;
  /** The journal is kept back until the execution is admitted, and none of it has come yet. */
  awaitsJournal: boolean;
  isOver: boolean;
  /** It is a remote step, and its result has ended it. */
  hasResult: boolean;
  cancelDrop?: () => void;
}

/** The executions of one runner. They outlive connections: a connection may carry many, and any may carry each. */
export class Executions {
  readonly #launcher: Launcher;
  readonly #timers: Timers | undefined;
  readonly #windows: SendWindows;
  readonly #byId = new Map<string, ExecutionEntry>();
  readonly #fence = new Fence();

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
    for (const { isOver, hasResult, log } of this.#byId.values()) {
      // Any other final report is not worth a long wait: without it, `gone` ends the execution too.
      if (!isOver || hasResult || log.last - log.acknowledged > 1) count++;
    }
    return count;
  }

  /** Whether the execution is here, and no connection has it. */
  isOrphan(id: string): boolean {
    const execution = this.#byId.get(id);
    return execution !== undefined && !execution.connection;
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
    if (!execution && command.type !== "open") this.#fence.bar(id);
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
    const { id, task } = open;
    if (open.protocol > PROTOCOL) {
      connection.replies.add(refusal(id, protocolTooNew(open.protocol)));
      return;
    }
    const { isLate, claim, replaces } = this.#fence.pass(open);
    if (isLate) {
      connection.replies.add(refusal(id, "A later execution has taken this one's place."));
      return;
    }
    const replaced = replaces === undefined ? undefined : this.#byId.get(replaces);
    if (replaced) {
      replaced.connection?.replies.add({ type: "gone", id: replaced.id });
      this.#drop(replaced);
    }
    const execution: ExecutionEntry = {
      id,
      claim,
      stepReplayTo: task.type === "step" ? task.replayTo : undefined,
      log: new ReportLog(),
      tenant: open.workload.scope.tenant,
      sent: 0,
      sendBatch: () => execution.connection?.replies.sendBatch(execution),
      seen: 0,
      isIdle: false,
      hasYetToBegin: task.type === "step",
      awaitsJournal: false,
      isOver: false,
      hasResult: false,
      connection,
    };
    this.#byId.set(id, execution);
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
    // A step's replay might pass its `stop` before the step has begun, and so abort nothing.
    const { stepReplayTo = Infinity } = execution;
    const end = fresh.at(-1);
    const abortsStep = end?.type === "stop" && end.seq > stepReplayTo;
    if (abortsStep) fresh.pop();
    const last = fresh.at(-1);
    if (last) {
      execution.seen = last.seq;
      execution.isIdle = false;
      execution.handle?.feed(fresh);
    }
    if (abortsStep) execution.handle?.abort();
  }

  #report(execution: ExecutionEntry, report: Report): void {
    const kept = execution.isOver ? undefined : execution.log.add(report);
    if (!kept) return;
    execution.isIdle = kept.type === "idle" && kept.seen >= execution.seen;
    if (execution.stepReplayTo === undefined) execution.hasYetToBegin = kept.type === "queued";
    else if (kept.type === "result") execution.hasResult = true;
    else if (kept.type === "start" && "attempt" in kept.spec && !kept.spec.remote) execution.hasYetToBegin = false;
    if (execution.hasResult || isFinal(kept)) execution.isOver = true;
    // Closing frees the execution's credit, so one with a large result is left open until that is stored.
    if (execution.isOver && !(execution.hasResult && reportBytes(kept) > LARGE_REPORT_BYTES)) this.#stop(execution);
    if (canWait(kept)) execution.connection?.replies.hold(execution);
    else execution.connection?.replies.send(execution);
    this.#handBackIfDisconnected(execution);
  }

  /**
   * Ends an execution that has no connection and has not begun, as another runner might record its steps
   * first. If it lacks its journal, it would hold a permit for nothing.
   */
  #handBackIfDisconnected(execution: ExecutionEntry): void {
    if ((execution.hasYetToBegin || execution.awaitsJournal) && !execution.connection)
      this.#report(execution, HANDED_BACK);
  }

  #stop(execution: ExecutionEntry): void {
    const { handle } = execution;
    execution.isOver = true;
    execution.handle = undefined;
    handle?.close();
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
    if (execution.claim) this.#fence.release(execution.claim);
    this.#stop(execution);
  }
}

export function protocolTooNew(protocol: number): string {
  return `The runner speaks protocol ${PROTOCOL} and the server speaks ${protocol}. Upgrade the runner.`;
}

/** The only frame of an execution that was never started. */
export function refusal(id: string, reason: string): Reply {
  return { type: "reports", id, n: 1, reports: [{ type: "unavailable", reason }] };
}
