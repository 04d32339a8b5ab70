import type { JournalEntry, OpenCommand, Report, Workload } from "@stepwell/sdk/wire";
import { CheckExecution } from "./check-execution.ts";
import { type Definitions, definitionsOf } from "./definitions.ts";
import { describeBundle } from "./describe.ts";
import type { Execution } from "./execution.ts";
import { currentContext, type ExecutorHost } from "./executor-host.ts";
import { plainFailure, toFailure } from "./failure.ts";
import { computeKeys } from "./input.ts";
import type { Launched, Launcher } from "./launcher.ts";
import { RunExecution } from "./run-execution.ts";
import { Neighbourhood } from "./stalls.ts";
import { StepExecution } from "./step-execution.ts";

/** Runs executions in this process. `load` gives the exports of a workload's bundle, and rejects if it throws. */
export function createLauncher(load: (workload: Workload) => Promise<object>, runtime: ExecutorHost): Launcher {
  // The executor's own turns and reports run in this context, so that they carry no run's stores to another.
  const outside = currentContext(runtime);
  const host: ExecutorHost = Object.assign(Object.create(runtime), {
    nextTurn: (fn: () => void) => outside(() => runtime.nextTurn(fn)),
    afterReports: (fn: () => void) => outside(() => runtime.afterReports(fn)),
  });
  const neighbourhood = new Neighbourhood();
  return (open, send): Launched => {
    let execution: Execution | undefined;
    let closed = false;
    let aborted = false;
    const early: JournalEntry[][] = [];
    const report = (report: Report): void => {
      if (!closed) outside(() => send(report));
    };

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
      execution = begin(open, { host, neighbourhood, exports, definitions, report });
      for (const entries of early.splice(0)) execution?.feed(entries);
      if (aborted) execution?.abort();
      execution?.start();
    }

    void outside(launch);
    return {
      feed(entries): void {
        if (execution) execution.feed(entries);
        else early.push(entries);
      },
      abort(): void {
        aborted = true;
        execution?.abort();
      },
      close(): void {
        closed = true;
        execution?.close();
      },
    };
  };
}

interface Loaded {
  host: ExecutorHost;
  neighbourhood: Neighbourhood;
  exports: object;
  definitions: Definitions;
  report(report: Report): void;
}

/** The execution of a task that replays. Any other task is answered here. */
function begin({ task, workload }: OpenCommand, loaded: Loaded): Execution | undefined {
  if (task.type === "describe") return void answer(loaded, () => describeBundle(loaded.exports));

  const { workflowId } = task.run;
  const definition = loaded.definitions.get(workflowId);
  if (!definition) {
    const message = `Version ${workload.version} has no workflow "${workflowId}". Export it from the entry file.`;
    return void loaded.report({ type: "broken", ...plainFailure("Error", "WORKFLOW_NOT_FOUND", message) });
  }
  const options = { ...loaded, definition, workload };
  switch (task.type) {
    case "run":
      return new RunExecution({ ...options, task });
    case "step":
      return new StepExecution({ ...options, task });
    case "check":
      return new CheckExecution({ ...options, task });
    case "keys":
      return void answer(loaded, () => computeKeys(definition, task.run));
  }
}

async function answer({ host, report }: Loaded, compute: () => unknown): Promise<void> {
  try {
    report({ type: "return", outcome: { status: "ok", value: JSON.stringify(await compute()) } });
  } catch (error) {
    report({ type: "return", outcome: { status: "error", ...toFailure(error, host) } });
  }
}
