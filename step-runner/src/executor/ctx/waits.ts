import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Token, Wait, WaitOptions, WorkflowContext } from "@stepwell/sdk";
import { type Duration, parseDuration, unpack } from "@stepwell/sdk/values";
import type { OperationSpec, Outcome } from "@stepwell/sdk/wire";
import { derive } from "@stepwell/sdk/wire";
import { validate } from "../definitions/validation.ts";
import { checkMatch, checkName, checkText } from "../options/throw-on-invalid.ts";
import type { Branch } from "../replay/branch.ts";
import { AwaitTrackingPromise, type Operation, rejectQuietly, type StartEntry } from "../replay/operation.ts";
import type { ContextBackend } from "./backend.ts";
import { branchForOperation } from "./callers.ts";

interface WaitRequest {
  key: string;
  spec: Extract<OperationSpec, { kind: "sleep" | "event" | "signal" | "token" }>;
  branch: Branch;
  schema?: StandardSchemaV1;
  onRecorded?(): void;
}

export function sleep(backend: ContextBackend, name: string, until: Duration | Date): Promise<unknown> {
  const branch = branchForOperation(backend, "sleep");
  if (until instanceof Date && Number.isNaN(until.getTime()))
    throw new TypeError(`The sleep "${name}" was given an invalid Date.`);
  const time =
    until instanceof Date ? { until: until.getTime() } : { timeoutMs: parseDuration(until, `The sleep "${name}"`) };
  const key = branch.nextKey("sleep", checkText(name, "A sleep's name"));
  return requestWait({ key, spec: { kind: "sleep", ...time }, branch }, backend);
}

export function waitForEvent(
  backend: ContextBackend,
  eventType: string,
  options: Parameters<WorkflowContext["waitForEvent"]>[1] = {},
): Promise<unknown> {
  const branch = branchForOperation(backend, "waitForEvent");
  const name = checkName(eventType, "The event's name");
  const spec = {
    kind: "event",
    name,
    timeoutMs: timeoutOf(options),
    match: checkMatch(options.match, "match"),
  } as const;
  return requestWait({ key: branch.nextKey("event", name), spec, branch, schema: options.schema }, backend);
}

export function waitForSignal(
  backend: ContextBackend,
  name: string,
  options: WaitOptions<unknown> = {},
): Promise<unknown> {
  const branch = branchForOperation(backend, "waitForSignal");
  const spec = { kind: "signal", name: checkName(name, "The signal's name"), timeoutMs: timeoutOf(options) } as const;
  return requestWait({ key: branch.nextKey("signal", name), spec, branch, schema: options.schema }, backend);
}

export function createToken(
  backend: ContextBackend,
  name: string,
  options: WaitOptions<unknown> = {},
): Promise<Token<unknown>> {
  const { seed: randomSeed, tokens } = backend.runInfo;
  const branch = branchForOperation(backend, "createToken");
  const timeoutMs = timeoutOf(options);
  const key = branch.nextKey("token", checkText(name, "A token's name"));
  const tokenId = `tok_${derive(randomSeed, key, "id").slice(0, 24)}`;
  const url = `${tokens.base}/${tokenId}.${derive(tokens.secret, tokenId)}`;
  // The URL is handed out only once the token is recorded, so nobody can call it too early.
  return new Promise((resolve) => {
    const onRecorded = (): void => resolve({ tokenId, url, wait: () => wait });
    const spec = { kind: "token", name: tokenId, timeoutMs } as const;
    const wait = requestWait({ key, spec, branch, schema: options.schema, onRecorded }, backend);
  });
}

export function timeoutOf({ timeout }: { timeout?: Duration }): number | undefined {
  return timeout === undefined ? undefined : parseDuration(timeout, "The timeout");
}

/** Requests a wait. After a payload that its schema refuses, the wait continues as a new operation. */
function requestWait({ key, spec, branch, schema, onRecorded }: WaitRequest, backend: ContextBackend): Wait<unknown> {
  let resolve: (payload: unknown) => void;
  let reject: (error: unknown) => void;
  const promise = new AwaitTrackingPromise<unknown>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  const isAwaited = (): boolean => promise.awaited;
  let current: Operation | undefined = { key, spec, branch, onRecorded, deliver, isAwaited };
  let refusedPayloads = 0;

  function deliver(outcome: Outcome, start: StartEntry | undefined): undefined | Promise<void> {
    const cancelled = current?.cancelled;
    current = undefined;
    if (spec.kind === "sleep") return void resolve(undefined);
    if (cancelled || outcome.status !== "ok") return void resolve(null);

    const payload = unpack(outcome.value) ?? undefined;
    if (!schema) return void resolve(payload);
    return validate(schema, payload).then(
      (validation) => {
        if (validation.problem === undefined) return resolve(validation.value ?? undefined);
        branch.log(
          "warn",
          `A payload for "${spec.name}" does not fit the wait's schema, so the wait stays open. ${validation.problem}`,
        );
        const continued = { ...spec, timeoutMs: undefined, until: start?.until, continues: key };
        current = { key: `${key}#r${++refusedPayloads}`, spec: continued, branch, deliver, isAwaited };
        backend.request(current);
      },
      (error: unknown) => rejectQuietly(promise, reject, error),
    );
  }

  backend.request(current);
  return Object.assign(promise, {
    cancel(): void {
      if (current && !current.cancelled) backend.cancel(current);
    },
  });
}
