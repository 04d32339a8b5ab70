import { isRecord, pack, unpack } from "@stepwell/sdk/values";
import type { Failure } from "@stepwell/sdk/wire";
import { ERROR_TEXT_LENGTH, errorFromSummary, summarizeError } from "@stepwell/sdk/wire";
import type { ExecutorHost } from "./host.ts";
import { restoreHttpMethods } from "./storable/http-objects.ts";
import { jsonOf, toStorable } from "./storable/to-storable.ts";

/** Past about this many characters, an error's longest texts and lists are cut. */
const MAX_ERROR_LENGTH = 1024 * 1024;

/** The address of the step or child that an error in the body came from. */
const failedAddresses = new WeakMap<object, string>();

/** Turns any value that tenant code threw into a failure that can be stored. */
export function toFailure(thrown: unknown, host: Pick<ExecutorHost, "mapStack">): Failure {
  try {
    return capture(thrown, host);
  } catch {
    return plainFailure(
      "Error",
      "UNREADABLE_ERROR",
      "Something was thrown that cannot be read, such as a revoked Proxy.",
    );
  }
}

function capture(thrown: unknown, host: Pick<ExecutorHost, "mapStack">): Failure {
  const mapStack = host.mapStack?.bind(host);
  const { copy, cut } = toStorable(thrown, { mapStack, maxLength: MAX_ERROR_LENGTH, thrown: true });
  const error = copy instanceof Error ? copy : errorFrom(thrown, copy);
  if (cut && !("truncated" in error)) Object.assign(error, { truncated: true });
  const step = typeof thrown === "object" && thrown !== null ? failedAddresses.get(thrown) : undefined;
  const failure: Failure = { error: { ...summarizeError(error), ...(step !== undefined && { step }) } };
  try {
    failure.value = pack(error);
  } catch {
    // The error holds a BigInt that is over the limit. The body gets the summary.
  }
  return failure;
}

/** An error for something that was thrown and is no `Error`. It has the thrown value's fields. */
function errorFrom(thrown: unknown, copy: unknown): Error {
  const error = Object.assign(new Error(describeThrown(thrown, copy)), { stack: undefined });
  const hasFields = isRecord(copy) && Object.getPrototypeOf(copy) === Object.prototype;
  for (const [key, value] of hasFields ? Object.entries(copy) : []) {
    if ((key === "name" || key === "message") && typeof value !== "string") continue;
    Object.defineProperty(error, key, { value, enumerable: true, writable: true, configurable: true });
  }
  return error;
}

function describeThrown(thrown: unknown, copy: unknown): string {
  if (typeof thrown !== "object" || thrown === null) return String(copy);
  const kind = Object(thrown.constructor).name ?? "object";
  if (kind === "Response" && isRecord(copy)) return `The response was ${copy.status} ${copy.statusText}`.trim();
  try {
    const json = jsonOf(copy);
    if (json !== "") return json;
  } catch {
    // The value has no JSON, so only its class is named.
  }
  return `An empty ${kind} was thrown. Throw an Error with a message.`;
}

/** The error that the body gets from a failed step or child. */
export function fromFailure({ error, value }: Failure, address: string): Error {
  const unpacked = value === undefined ? undefined : unpack(value);
  const rebuilt = unpacked instanceof Error ? unpacked : errorFromSummary(error);
  restoreHttpMethods(rebuilt);
  failedAddresses.set(rebuilt, address);
  return rebuilt;
}

/** A failure of the platform's own making, whose stack would tell the tenant nothing. */
export function plainFailure(name: string, code: string, message: string, step?: string): Failure {
  return {
    error: { name, code, message: message.slice(0, ERROR_TEXT_LENGTH.message), ...(step !== undefined && { step }) },
  };
}
