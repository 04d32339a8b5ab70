import { errorFromSummary } from "../protocol/values/error-summary.ts";
import type { ErrorCode, RunError } from "../protocol/wire/index.ts";
import type { Run } from "./records.ts";

/**
 * The API's codes, plus `network` (no response), `unexpected_response` (a response that is not the API's) and `storage`
 * (the engine in a browser cannot store).
 */
export type StepwellErrorCode = ErrorCode | "network" | "unexpected_response" | "storage";

/**
 * A request that was refused, or that could not be made after every retry.
 * @example
 * const run = await client.runs.get(runId).catch((error) => {
 *   if (error instanceof StepwellError && error.code === "not_found") return null;
 *   throw error;
 * });
 */
export class StepwellError extends Error {
  override name = "StepwellError";
  readonly code: StepwellErrorCode;
  /** The HTTP status, or 0 when there was no answer. */
  readonly status: number;
  readonly retryAfterMs: number | undefined;

  constructor(
    code: StepwellErrorCode,
    message: string,
    details: ErrorOptions & { status?: number; retryAfterMs?: number } = {},
  ) {
    super(message, details);
    this.code = code;
    this.status = details.status ?? 0;
    this.retryAfterMs = details.retryAfterMs;
  }
}

/**
 * What `result()` throws for a run that failed or was cancelled. It has the name and message of the run's error.
 * @example
 * await client.runs.result(runId).catch((error) => {
 *   if (error instanceof RunFailedError) console.error(`Step ${error.step} failed: ${error.message}`);
 * });
 */
export class RunFailedError extends Error {
  readonly run: Run;
  /** The error's own code, or the platform's, such as `rejected`. */
  readonly code: string | undefined;
  /** The address of the step that the error came from. */
  readonly step: string | undefined;
  /** The members of an `AggregateError`. */
  readonly errors: Error[] | undefined;
  /** The error's own data, such as `status` or `issues`. */
  readonly fields: RunError["fields"];

  constructor(run: Run) {
    const error: RunError = run.error ?? { name: "Error", message: `Run ${run.id} is ${run.status}.` };
    super(error.message, error.cause && { cause: errorFromSummary(error.cause) });
    this.name = error.name;
    if (error.stack) this.stack = error.stack;
    this.run = run;
    this.code = error.code;
    this.step = error.step;
    this.errors = error.errors?.map(errorFromSummary);
    this.fields = error.fields;
  }
}

export function hasCode(error: unknown, code: StepwellErrorCode): error is StepwellError {
  return error instanceof StepwellError && error.code === code;
}
