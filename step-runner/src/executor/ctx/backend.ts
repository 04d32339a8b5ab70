import type { RunSeed } from "@stepwell/sdk/wire";
import type { Definition, Definitions } from "../definitions/definitions.ts";
import type { CallerStore } from "../host.ts";
import type { Branch } from "../replay/branch.ts";
import type { Operation } from "../replay/operation.ts";
import type { RunLogger } from "../run-logger.ts";
import type { Attempt } from "../steps/attempt.ts";

/** What a `ctx` method may use of the execution behind it. */
export interface ContextBackend {
  readonly callers: CallerStore;
  readonly rootBranch: Branch;
  readonly logger: RunLogger;
  /** What the run actor sent about the run, apart from its journal: its id, input, labels and the like. */
  readonly runInfo: RunSeed;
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
