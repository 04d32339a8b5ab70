import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Wait } from "@stepwell/sdk";
import { unpack } from "@stepwell/sdk/values";
import type { OperationSpec, Outcome } from "@stepwell/sdk/wire";
import type { Branch } from "./branch.ts";
import { type Operation, rejectQuietly, type StartEntry, WaitPromise } from "./operation.ts";
import { check } from "./schema.ts";

export interface WaitRequest {
  key: string;
  spec: Extract<OperationSpec, { kind: "sleep" | "event" | "signal" | "token" }>;
  branch: Branch;
  schema?: StandardSchemaV1;
  recorded?(): void;
}

export interface WaitDesk {
  request(operation: Operation): void;
  cancel(operation: Operation): void;
}

/** Asks for a sleep, event, signal or token. */
export function requestWait({ key, spec, branch, schema, recorded }: WaitRequest, desk: WaitDesk): Wait<unknown> {
  let resolve: (payload: unknown) => void;
  let reject: (error: unknown) => void;
  const promise = new WaitPromise<unknown>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  const isAwaited = (): boolean => promise.awaited;
  let current: Operation | undefined = { key, spec, branch, recorded, deliver, isAwaited };
  let refused = 0;

  function deliver(outcome: Outcome, start: StartEntry | undefined): undefined | Promise<void> {
    const cancelled = current?.cancelled;
    current = undefined;
    if (spec.kind === "sleep") return void resolve(undefined);
    if (cancelled || outcome.status !== "ok") return void resolve(null);

    const payload = unpack(outcome.value) ?? undefined;
    if (!schema) return void resolve(payload);
    return check(schema, payload).then(
      (checked) => {
        if (checked.problem === undefined) return resolve(checked.value ?? undefined);
        branch.log(
          "warn",
          `A payload for "${spec.name}" does not fit the wait's schema, so the wait stays open. ${checked.problem}`,
        );
        const continued = { ...spec, timeoutMs: undefined, until: start?.until, continues: key };
        current = { key: `${key}#r${++refused}`, spec: continued, branch, deliver, isAwaited };
        desk.request(current);
      },
      (error: unknown) => rejectQuietly(promise, reject, error),
    );
  }

  desk.request(current);
  return Object.assign(promise, {
    cancel(): void {
      if (current && !current.cancelled) desk.cancel(current);
    },
  });
}
