// Finds the branch or attempt that called a `ctx` method. Choose by what the method does:
//
// branchForOperation  It requests an operation, as `step` does, and so works only in the body
// callerForValue      It returns a value that replay must repeat, as `now` does, and works in steps too
// callerForOutput     It writes output, as `log` does, and works in steps too
import { FatalError } from "@stepwell/sdk";
import { addressIn } from "@stepwell/sdk/wire";
import { Branch } from "../replay/branch.ts";
import { Attempt } from "../steps/attempt.ts";
import type { ContextBackend } from "./backend.ts";

/** The branch that is calling `ctx[method]`. Throws inside a step, where no operation may be requested. */
export function branchForOperation(backend: ContextBackend, method: string): Branch {
  const caller = trustedCaller(backend) ?? backend.rootBranch;
  if (caller instanceof Branch) return caller;
  throw new FatalError(
    `ctx.${method}() was called inside the step "${addressIn(caller.key)}". Move it to the workflow's body.`,
  );
}

/** If the caller is unknown, guesses the body, or a running step where the `CallerStore` cannot follow `await`. */
export function callerForValue(backend: ContextBackend): Branch | Attempt {
  return trustedCaller(backend) ?? (backend.callers.assume ? backend.latestAttempt() : undefined) ?? backend.rootBranch;
}

/**
 * If the caller is unknown, guesses a step whenever one is running. The body's output is numbered for replay, and a
 * step's line that was counted as the body's would shift those numbers.
 */
export function callerForOutput(backend: ContextBackend): Branch | Attempt {
  const caller = backend.callers.getStore();
  if (caller instanceof Attempt && caller.logger === backend.logger && !backend.latestAttempt()) return caller;
  return trustedCaller(backend) ?? backend.latestAttempt() ?? backend.rootBranch;
}

/**
 * The `CallerStore`'s caller, unless it may be wrong. A shared queue may call a callback in the async context of another
 * run, which has another logger, or in that of a step whose function has ended.
 */
function trustedCaller({ callers, logger }: ContextBackend): Branch | Attempt | undefined {
  const caller = callers.getStore();
  if (caller instanceof Branch && caller.logger === logger) return caller;
  return caller instanceof Attempt && caller.logger === logger && !caller.hasFunctionEnded ? caller : undefined;
}
