import type { PollOptions, StepOptions } from "@stepwell/sdk";
import { limits, overLimit, parseDuration } from "@stepwell/sdk/values";
import type { OperationSpec, RetryPolicy } from "@stepwell/sdk/wire";
import { DEFAULT_RETRY, DEFAULT_STEP_TIMEOUT_MS } from "@stepwell/sdk/wire";
import {
  checkFunction,
  checkName,
  checkPositiveInteger,
  checkText,
  retryPolicyOf,
} from "../options/throw-on-invalid.ts";
import { requestResult, type StepFunction } from "../replay/operation.ts";
import type { ContextBackend } from "./backend.ts";
import { branchForOperation } from "./callers.ts";
import { sleep, timeoutOf } from "./waits.ts";

export function step(
  backend: ContextBackend,
  name: string,
  second: StepOptions | StepFunction,
  third?: StepFunction,
): Promise<unknown> {
  const [options, fn] = typeof second === "function" ? [{}, second] : [second ?? {}, third];
  if (typeof fn !== "function") throw new TypeError(`The step "${name}" needs a function as its last argument.`);
  const branch = branchForOperation(backend, "step");
  const spec = stepSpecOf(options, backend.definition.retry);
  const key = branch.nextKey("step", checkText(name, "A step's name"));
  return requestResult({ key, spec, branch, code: { run: fn, compensate: options.compensate } }, backend.request);
}

export async function poll(
  backend: ContextBackend,
  name: string,
  fn: StepFunction,
  { every, timeout, maxAttempts = Number.POSITIVE_INFINITY }: PollOptions,
): Promise<unknown> {
  const branch = branchForOperation(backend, "poll");
  const everyMs = parseDuration(every, "poll's every");
  const calls = checkPositiveInteger(maxAttempts, "poll's maxAttempts");
  const deadline = branch.now + (timeoutOf({ timeout }) ?? Number.POSITIVE_INFINITY);
  for (let call = 1; ; call++) {
    const result = await step(backend, name, fn);
    if (result) return result;
    if (call >= calls || branch.now >= deadline) return null;
    await sleep(backend, name, Math.min(everyMs, deadline - branch.now));
  }
}

function stepSpecOf(
  { retry, timeout, compensate, machine, isolate }: StepOptions,
  defaults: RetryPolicy,
): OperationSpec {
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
