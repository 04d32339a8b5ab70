import type { StepOptions } from "@stepwell/sdk";
import { limits, overLimit, parseDuration, unpack } from "@stepwell/sdk/values";
import type { OperationSpec, Outcome, RetryPolicy } from "@stepwell/sdk/wire";
import { addressIn, DEFAULT_RETRY, DEFAULT_STEP_TIMEOUT_MS } from "@stepwell/sdk/wire";
import { fromFailure } from "./failure.ts";
import { type Operation, rejectQuietly, WaitPromise } from "./operation.ts";
import { checkFunction, checkName, retryPolicyOf } from "./options.ts";

export type StepSpec = Extract<OperationSpec, { attempt: number }>;

export function stepSpecOf(
  { retry, timeout, compensate, machine, isolate }: StepOptions,
  defaults: RetryPolicy,
): StepSpec {
  const timeoutMs = timeout === undefined ? DEFAULT_STEP_TIMEOUT_MS : parseDuration(timeout, "A step's timeout");
  if (timeoutMs > limits.stepTimeMs)
    throw new RangeError(overLimit("A step's timeout", timeoutMs, limits.stepTimeMs, "ms"));
  if (compensate !== undefined) checkFunction(compensate, "compensate");
  const policy = retryPolicyOf(retry, defaults);
  return {
    kind: "step",
    attempt: 1,
    timeoutMs,
    retry: policy === DEFAULT_RETRY ? undefined : policy,
    compensable: compensate && true,
    machine: machine === undefined ? undefined : checkName(machine, "machine"),
    isolate: isolate ? true : undefined,
    remote: machine !== undefined || isolate ? true : undefined,
  };
}

/** Asks for a step, compensation or child: an operation that ends in a value or an error. */
export function requestResult(
  operation: Omit<Operation, "deliver">,
  request: (operation: Operation) => void,
): Promise<unknown> {
  const Kind = operation.work ? Promise : WaitPromise;
  const promise = new Kind<unknown>((resolve, reject) => {
    const deliver = (outcome: Outcome): undefined => {
      const address = addressIn(operation.key);
      if (outcome.status === "ok") resolve(unpack(outcome.value));
      else if (outcome.status === "error") rejectQuietly(promise, reject, fromFailure(outcome, address));
      else rejectQuietly(promise, reject, new DOMException(`"${address}" was cancelled.`, "AbortError"));
    };
    request({ ...operation, deliver, isAwaited: () => !(promise instanceof WaitPromise) || promise.awaited });
  });
  return promise;
}
