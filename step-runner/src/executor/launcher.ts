import type { FedEntry, OpenCommand, Report, Workload } from "@stepwell/sdk/wire";
import { type Definitions, definitionsOf } from "./definitions/definitions.ts";
import { computeFlowControlKeys } from "./definitions/flow-control-keys.ts";
import { describeBundle } from "./definitions/manifest.ts";
import { CheckExecution } from "./executions/check-execution.ts";
import type { Execution } from "./executions/execution.ts";
import { RunExecution } from "./executions/run-execution.ts";
import { StepExecution } from "./executions/step-execution.ts";
import { plainFailure, toFailure } from "./failure.ts";
import { captureAsyncContext, type ExecutorHost } from "./host.ts";
import { ProcessCredit } from "./process-credit.ts";
import { type AskForCredit, ReportGate } from "./report-gate.ts";
import { StarvationDetector } from "./stalls/starvation-detector.ts";

/** Controls an execution, wherever it runs. */
export interface ExecutionHandle {
  /** The next entries of the journal, in order. */
  feed(entries: FedEntry[]): void;
  /** Aborts the signal of a `step` task, which may still report its result. */
  abort(): void;
  /** Ends the execution. Signals abort, and nothing more is reported. */
  close(): void;
  /** Calls `fn` once the execution has left every queue, which may be at once. Absent where nothing queues. */
  whenAdmitted?(fn: () => void): void;
}

/**
 * Starts an execution: in a tenant process for the supervisor, or in place for a browser, a Worker or a test.
 * It never throws, and never calls `report` before it has returned. After `crashed`, `unavailable` or `broken` it
 * reports nothing more. Without `askForCredit`, it reports as fast as its code writes.
 */
export type Launcher = (
  open: OpenCommand,
  report: (report: Report) => void,
  askForCredit?: AskForCredit,
) => ExecutionHandle;

const DEFAULT_HELD_BYTES = 256 * 1024 * 1024;

/**
 * Runs executions in this process. `load` gives the exports of a workload's bundle, and rejects if it throws.
 * `maxHeldBytes` bounds the reports that wait for credit, over all executions.
 */
export function createLauncher(
  load: (workload: Workload) => Promise<object>,
  runtime: ExecutorHost,
  maxHeldBytes: number = DEFAULT_HELD_BYTES,
): Launcher {
  // The executor's own turns and reports run in this context, so that they carry no run's stores to another.
  const neutralContext = captureAsyncContext(runtime);
  const host: ExecutorHost = Object.assign(Object.create(runtime), {
    nextTurn: (fn: () => void) => neutralContext(() => runtime.nextTurn(fn)),
    afterReports: (fn: () => void) => neutralContext(() => runtime.afterReports(fn)),
  });
  const starvation = new StarvationDetector();
  const credit = new ProcessCredit(maxHeldBytes);
  return (open, send, askForCredit): ExecutionHandle => {
    let execution: Execution | undefined;
    let closed = false;
    let aborted = false;
    const earlyEntries: FedEntry[][] = [];
    const gate = new ReportGate(send, askForCredit, credit);
    const report = (report: Report): void => neutralContext(() => gate.report(report));

    async function launch(): Promise<void> {
      let exports: object;
      let definitions: Definitions;
      try {
        exports = await load(open.workload);
        definitions = definitionsOf(exports);
      } catch (error) {
        const failure = toFailure(error, host).error;
        // `load` may throw at once, and nothing is reported before the launcher has returned.
        host.nextTurn(() => report({ type: "broken", error: { ...failure, code: "BUNDLE_LOAD_FAILED" } }));
        return;
      }
      if (closed) return;
      execution = createExecution(open, { host, starvation, exports, definitions, report, gate });
      for (const entries of earlyEntries.splice(0)) execution?.feed(entries);
      if (aborted) execution?.abort();
      execution?.start();
    }

    void neutralContext(launch);
    return {
      feed(entries): void {
        if (execution) execution.feed(entries);
        else earlyEntries.push(entries);
      },
      abort(): void {
        aborted = true;
        execution?.abort();
      },
      close(): void {
        closed = true;
        gate.close();
        execution?.close();
      },
    };
  };
}

interface TaskOptions {
  host: ExecutorHost;
  starvation: StarvationDetector;
  exports: object;
  definitions: Definitions;
  report(report: Report): void;
  gate: ReportGate;
}

/** Makes the execution for a task that replays. Any other task is answered here, with no execution. */
function createExecution({ id, task, workload }: OpenCommand, taskOptions: TaskOptions): Execution | undefined {
  if (task.type === "describe") return void reportReturn(taskOptions, () => describeBundle(taskOptions.exports));

  const { workflowId } = task.run;
  const definition = taskOptions.definitions.get(workflowId);
  if (!definition) {
    const message = `Version ${workload.version} has no workflow "${workflowId}". Export it from the entry file.`;
    return void taskOptions.report({ type: "broken", ...plainFailure("Error", "WORKFLOW_NOT_FOUND", message) });
  }
  const options = { ...taskOptions, id, definition, workload };
  switch (task.type) {
    case "run":
      return new RunExecution({ ...options, task });
    case "step":
      return new StepExecution({ ...options, task });
    case "check":
      return new CheckExecution({ ...options, task });
    case "keys":
      return void reportReturn(taskOptions, () => computeFlowControlKeys(definition, task.run.input));
  }
}

async function reportReturn({ host, report }: TaskOptions, compute: () => unknown): Promise<void> {
  try {
    report({ type: "return", outcome: { status: "ok", value: JSON.stringify(await compute()) } });
  } catch (error) {
    report({ type: "return", outcome: { status: "error", ...toFailure(error, host) } });
  }
}
