import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Logger, WorkflowContext } from "@stepwell/sdk";
import { type AnyWorkflow, workflow } from "@stepwell/sdk";
import { encode, isRecord, limits } from "@stepwell/sdk/values";
import { DEFINITION } from "@stepwell/sdk/wire";

// Durably (`@coji/durably`) is another workflow library. A bundle may export its jobs, and each runs as a workflow.

/** The first argument of a Durably job's `run`. */
interface DurablyStep {
  readonly runId: string;
  readonly signal: AbortSignal;
  isAborted(): boolean;
  throwIfAborted(): void;
  run<Output>(name: string, fn: (signal: AbortSignal) => Output | Promise<Output>): Promise<Output>;
  progress(current: number, total?: number, message?: string): void;
  log: Logger;
}

/** What `defineJob` of `@coji/durably` returns. It has no mark, so it is known by its shape. */
interface DurablyJob {
  name: string;
  input: StandardSchemaV1;
  output?: StandardSchemaV1;
  run(step: DurablyStep, input: unknown): unknown;
}

/** One job exported under two names is one workflow. */
const wrapped = new WeakMap<DurablyJob, AnyWorkflow>();

/** The workflow that runs a Durably job, or `undefined` if `value` is not one. */
export function fromDurablyJob(value: unknown): AnyWorkflow | undefined {
  if (!isDurablyJob(value)) return undefined;
  const definition =
    wrapped.get(value) ??
    workflow({
      id: value.name,
      input: value.input,
      output: value.output,
      retry: { maxAttempts: 1 },
      run: async (input, ctx) => jsonIfUnstorable(await value.run(stepOf(ctx), input)),
    });
  wrapped.set(value, definition);
  return definition;
}

function isDurablyJob(value: unknown): value is DurablyJob {
  return (
    isRecord(value) &&
    !(DEFINITION in value) &&
    typeof value.name === "string" &&
    typeof value.run === "function" &&
    isRecord(value.input) &&
    "~standard" in value.input
  );
}

function stepOf(ctx: WorkflowContext): DurablyStep {
  return {
    runId: ctx.run.id,
    signal: ctx.signal,
    isAborted: () => ctx.signal.aborted,
    throwIfAborted: () => ctx.signal.throwIfAborted(),
    // Durably puts no time limit on a step, so it gets the longest there is.
    run: (name, fn) =>
      ctx.step(name, { timeout: limits.stepTimeMs }, async ({ signal }) => jsonIfUnstorable(await fn(signal))),
    progress: ctx.progress,
    log: ctx.log,
  };
}

/** Durably stores any result as JSON, so a job may return what a workflow may not, such as a driver's result object. */
function jsonIfUnstorable<Value>(value: Value): Value {
  try {
    encode(value);
    return value;
  } catch {
    return JSON.parse(JSON.stringify(value) ?? "null");
  }
}
