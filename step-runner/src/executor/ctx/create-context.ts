// To add a `ctx` method:
// 1. Declare it on `WorkflowContext`, in sdk/src/authoring/context.ts.
// 2. Write it in this folder, as a function that takes the `ContextBackend` first. For examples, `poll` is built
//    from other methods, and `invoke` requests an operation of its own.
// 3. Describe its parameters and options in ../options/signatures.ts, and list it in `createContext`.
// A new kind of operation also needs an `operationSpec` in the protocol, and a decision in the orchestrator.
import type { WorkflowContext } from "@stepwell/sdk";
import { isRecord, unpack } from "@stepwell/sdk/values";
import type { LogLevel } from "@stepwell/sdk/wire";
import { mistakesIn } from "../options/mistakes.ts";
import { type Signature, signatures } from "../options/signatures.ts";
import { Branch } from "../replay/branch.ts";
import type { LogSource } from "../run-logger.ts";
import { Attempt } from "../steps/attempt.ts";
import { type ContextBackend, likelyCaller, loggingCaller } from "./backend.ts";
import { invoke } from "./invoke.ts";
import { parallel } from "./parallel.ts";
import { poll, step } from "./step.ts";
import { createToken, sleep, waitForEvent, waitForSignal } from "./waits.ts";

/** The `ctx` of one execution. */
export function createContext(backend: ContextBackend): WorkflowContext {
  const { logger, run, version } = backend;

  /** Binds a method to this execution, and warns in the run's log of each argument or option that it will ignore. */
  function method<Args extends unknown[]>(
    signature: Signature,
    call: (backend: ContextBackend, ...args: Args) => unknown,
  ): (...args: Args) => unknown {
    return (...args) => {
      const mistakes = mistakesIn(signature, args);
      if (mistakes.length > 0) logger.warn(logSource(), describeCall(signature, args[0]), mistakes);
      return call(backend, ...args);
    };
  }

  /** A value that replay repeats in the body, and that is the real thing inside a step. */
  function deterministic<T>(inBody: (branch: Branch) => T, inStep: () => T): () => T {
    return () => {
      const caller = likelyCaller(backend);
      return caller instanceof Branch ? inBody(caller) : inStep();
    };
  }

  function logSource(): LogSource {
    const caller = loggingCaller(backend);
    return caller instanceof Attempt ? caller : undefined;
  }

  function logAt(level: LogLevel): (message: string, data?: unknown) => void {
    return (message, data) => loggingCaller(backend).log(level, message, data);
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
    log: { info: logAt("info"), warn: logAt("warn"), error: logAt("error") },
    progress: (current: number, total?: number, message?: string): void =>
      logger.progress(logSource(), current, total, message),
    stream: (name: string): { write(chunk: unknown): void } => ({
      write: (chunk) => logger.chunk(logSource(), name, chunk),
    }),
    now: deterministic((branch) => branch.now, Date.now),
    random: deterministic((branch) => branch.random(), Math.random),
    randomUUID: deterministic(
      (branch) => branch.randomUUID(),
      (): string => crypto.randomUUID(),
    ),
    run: deepFreeze({ id: run.id, workflowId: run.workflowId, version, labels: { ...run.labels } }),
    context: deepFreeze(unpack(run.context) ?? {}),
    get signal(): AbortSignal {
      return backend.signal();
    },
  };
  // Outputs and payloads are `unknown` here. The author declares their types, which a journal cannot check.
  return context as WorkflowContext;
}

/** `ctx.step("book")`. A call's first argument is its name, or the workflow that it starts. */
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
