// To add a `ctx` method, see "Where to make which change" in docs/architecture.md.
import type { WorkflowContext } from "@stepwell/sdk";
import { isRecord, unpack } from "@stepwell/sdk/values";
import { type Signature, signatures } from "../options/signatures.ts";
import { mistakesIn } from "../options/warn-on-ignored.ts";
import { Branch } from "../replay/branch.ts";
import type { ContextBackend } from "./backend.ts";
import { callerForValue } from "./callers.ts";
import { invoke } from "./invoke.ts";
import { createLog, logSourceOf, progress, stream } from "./output.ts";
import { parallel } from "./parallel.ts";
import { poll, step } from "./step.ts";
import { createToken, sleep, waitForEvent, waitForSignal } from "./waits.ts";

/** The `ctx` of one execution. */
export function createContext(backend: ContextBackend): WorkflowContext {
  const { logger, runInfo, version } = backend;

  /** Binds a method to this execution, and warns in the run's log of each argument or option that it will ignore. */
  function method<Args extends unknown[]>(
    signature: Signature,
    call: (backend: ContextBackend, ...args: Args) => unknown,
  ): (...args: Args) => unknown {
    return (...args) => {
      const mistakes = mistakesIn(signature, args);
      if (mistakes.length > 0) logger.warnOnce(logSourceOf(backend), describeCall(signature, args[0]), mistakes);
      return call(backend, ...args);
    };
  }

  /** Makes a method that gives the body a value that replay repeats, and gives a step the real time or randomness. */
  function deterministic<T>(inBody: (branch: Branch) => T, inStep: () => T): () => T {
    return () => {
      const caller = callerForValue(backend);
      return caller instanceof Branch ? inBody(caller) : inStep();
    };
  }

  const context: Record<keyof WorkflowContext, unknown> = {
    step: method(signatures.step, step),
    sleep: method(signatures.sleep, sleep),
    waitForEvent: method(signatures.waitForEvent, waitForEvent),
    waitForSignal: method(signatures.waitForSignal, waitForSignal),
    createToken: method(signatures.createToken, createToken),
    poll: method(signatures.poll, poll),
    invoke: method(signatures.invoke, invoke),
    parallel: method(signatures.parallel, parallel),
    log: createLog(backend),
    progress: progress.bind(undefined, backend),
    stream: stream.bind(undefined, backend),
    now: deterministic((branch) => branch.now, Date.now),
    random: deterministic((branch) => branch.random(), Math.random),
    randomUUID: deterministic(
      (branch) => branch.randomUUID(),
      (): string => crypto.randomUUID(),
    ),
    run: deepFreeze({ id: runInfo.id, workflowId: runInfo.workflowId, version, labels: { ...runInfo.labels } }),
    context: deepFreeze(unpack(runInfo.context) ?? {}),
    get signal(): AbortSignal {
      return backend.signal();
    },
  };
  // Outputs and payloads are `unknown` here. The author declares their types, which a journal cannot check.
  return context as WorkflowContext;
}

/** A call as a warning names it, such as `ctx.step("book")`. The first argument is a name or a workflow. */
function describeCall({ callee }: Signature, first: unknown): string {
  const name = isRecord(first) ? first.id : first;
  return `${callee}(${typeof name === "string" ? JSON.stringify(name) : ""})`;
}

function deepFreeze(value: unknown): unknown {
  if (!Array.isArray(value) && !isRecord(value)) return value;
  if (ArrayBuffer.isView(value) || value instanceof URL) return value;
  for (const item of Object.values(value)) deepFreeze(item);
  return Object.freeze(value);
}
