import { FatalError } from "@stepwell/sdk";
import type { RunSeed } from "@stepwell/sdk/wire";
import { addressIn } from "@stepwell/sdk/wire";
import type { Definition, Definitions } from "../definitions/definitions.ts";
import type { CallerStore } from "../host.ts";
import { Branch } from "../replay/branch.ts";
import type { Operation } from "../replay/operation.ts";
import type { RunLogger } from "../run-logger.ts";
import { Attempt } from "../steps/attempt.ts";

/** What a `ctx` method may use of the execution behind it. */
export interface ContextBackend {
  readonly callers: CallerStore;
  readonly rootBranch: Branch;
  readonly logger: RunLogger;
  readonly run: RunSeed;
  readonly version: string;
  /** The workflow that is running. */
  readonly definition: Definition;
  /** Every workflow of the bundle. */
  readonly definitions: Definitions;
  /** Hands an operation to replay, which delivers its outcome from the journal or has it started. */
  request(operation: Operation): void;
  cancel(operation: Operation): void;
  /** `ctx.signal`, which aborts when the run is stopping. */
  signal(): AbortSignal;
  /** The running attempt that began last. */
  latestAttempt(): Attempt | undefined;
}

/** The branch that is calling `ctx[method]`. Throws inside a step, where no operation may be requested. */
export function callingBranch(backend: ContextBackend, method: string): Branch {
  const caller = knownCaller(backend) ?? backend.rootBranch;
  if (caller instanceof Branch) return caller;
  throw new FatalError(
    `ctx.${method}() was called inside the step "${addressIn(caller.key)}". Move it to the workflow's body.`,
  );
}

/** The caller of a method that works in steps too. Where the store can lose track, a running step is the best guess. */
export function likelyCaller(backend: ContextBackend): Branch | Attempt {
  return knownCaller(backend) ?? (backend.callers.assume ? backend.latestAttempt() : undefined) ?? backend.rootBranch;
}

/** The caller that output is credited to. A step wins in doubt, as its line would upset the numbering of the body's. */
export function loggingCaller(backend: ContextBackend): Branch | Attempt {
  const caller = backend.callers.getStore();
  if (caller instanceof Attempt && caller.logger === backend.logger && !backend.latestAttempt()) return caller;
  return knownCaller(backend) ?? backend.latestAttempt() ?? backend.rootBranch;
}

/**
 * The store's caller, if it can be believed. A shared queue may call a callback in the async context of another
 * run, which has another logger, or in that of a step that has returned.
 */
function knownCaller({ callers, logger }: ContextBackend): Branch | Attempt | undefined {
  const caller = callers.getStore();
  if (caller instanceof Branch && caller.logger === logger) return caller;
  return caller instanceof Attempt && caller.logger === logger && !caller.hasReturned ? caller : undefined;
}
