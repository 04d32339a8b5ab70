import type { AnyWorkflow, Duration, InputOf, OutputOf } from "@stepwell/sdk";
import { parseDuration } from "@stepwell/sdk/values";
import { hasEnded, type LogLine, type Run, type Step } from "@stepwell/sdk/wire";
import { createTestEngine, type StartOptions, type TestEngineOptions } from "./test-engine.ts";

/** Something that happens to the run, `after` it was triggered. */
export type ScriptedMessage = { after?: Duration } & (
  | { event: string; payload?: unknown }
  | { signal: string; payload?: unknown }
  | { token: string; payload?: unknown }
  | { cancel: true }
);

export interface TestWorkflowOptions extends Partial<TestEngineOptions>, StartOptions {
  script?: ScriptedMessage[];
}

export interface TestResult<Output> extends Pick<Run, "status" | "error"> {
  /** `undefined` unless the run completed. */
  output: Output | undefined;
  steps: Step[];
  logs: LogLine[];
  /** How long the run took on the virtual clock. */
  elapsedMs: number;
}

/**
 * Runs one workflow to its end in a test engine of its own. A run that fails is a result, not an exception.
 * @example
 * const { status } = await testWorkflow(processOrder, { orderId: "o-1" }, {
 *   stubs: { steps: { charge: () => ({ id: "c-1" }) } },
 *   script: [{ after: "2d", signal: "approve" }],
 * });
 * expect(status).toBe("completed");
 */
export async function testWorkflow<W extends AnyWorkflow>(
  workflow: W,
  input: InputOf<W>,
  options: TestWorkflowOptions = {},
): Promise<TestResult<OutputOf<W>>> {
  const { workflows, stubs, replayEveryStep, schedules, startAt, variables, plain, script = [], ...start } = options;
  const engine = createTestEngine({
    workflows: [workflow, ...Object.values(workflows ?? {})],
    stubs,
    replayEveryStep,
    schedules,
    startAt,
    variables,
    plain,
  });
  try {
    const beganAt = engine.now();
    const run = await engine.start(workflow, input, start);
    const timed = script.map((message) => ({ message, at: beganAt + parseDuration(message.after ?? 0) }));
    for (const { message, at } of timed.sort((a, b) => a.at - b.at)) {
      await engine.advance(Math.max(0, at - engine.now()));
      if (hasEnded((await run.get()).status)) break;
      if ("event" in message) await run.sendEvent(message.event, message.payload);
      else if ("signal" in message) await run.signal(message.signal, message.payload);
      else if ("token" in message) await run.completeToken(message.token, message.payload);
      else await run.cancel();
    }
    const { status, error, completedAt } = await run.ended();
    const output = status === "completed" ? await run.result() : undefined;
    return {
      status,
      error,
      output,
      steps: await run.steps(),
      logs: await run.logs(),
      elapsedMs: (completedAt ?? beganAt) - beganAt,
    };
  } finally {
    engine.close();
  }
}
