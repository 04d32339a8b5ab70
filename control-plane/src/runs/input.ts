import { fromFields, isRecord, limits, oversize, type Packed, pack, tooLarge } from "@stepwell/sdk/values";
import { Refusal, type WorkflowManifest } from "@stepwell/sdk/wire";
import type { Pace } from "../turns/turns.ts";
import { findViolation, pathText } from "./json-schema.ts";

/** Room for two of the largest values as JSON, or one as base64, and for the rest of the body. */
export const VALUE_BODY_BYTES = 2 * limits.valueBytes + 1024 * 1024;

/** A body's `input`, once it has passed what the manifest knows of the workflow's schema. */
export async function inputOf(body: object, workflow: WorkflowManifest, pace: Pace): Promise<Packed> {
  const input = await pace(() => fromFields(body, "input"));
  const packed = await packParsed(input, "The input", pace);
  const name = JSON.stringify(workflow.id);
  if (input === undefined) {
    if (workflow.inputOptional) return packed;
    throw new Refusal("invalid_input", `The workflow ${name} needs an input, and none was given.`);
  }
  const violation = await pace(() => findViolation(workflow.inputSchema, input, packed.length));
  if (!violation) return packed;
  const reason = `${pathText("input", violation.path)} ${violation.message}`;
  throw new Refusal("invalid_input", `The input does not fit the schema of ${name}: ${reason}.`);
}

export function refuseEndpoint({ endpoint }: WorkflowManifest): void {
  if (!endpoint) return;
  throw new Refusal("invalid_request", `This is an endpoint. Call it at /e/<tenant>/<environment>/${endpoint.id}.`);
}

export async function contextOf(body: object, pace: Pace): Promise<Packed> {
  if (!("context" in body)) return "";
  const context = (await pace(() => fromFields(body, "context"))) ?? undefined;
  if (context === undefined || isRecord(context)) return packParsed(context, "The context", pace);
  throw new Refusal("invalid_request", "The context must be an object.");
}

export async function payloadOf(body: object, pace: Pace): Promise<Packed> {
  return packParsed(await pace(() => fromFields(body, "payload")), "The payload", pace);
}

/** `pack`, for a value that was read from a body. Most are plain JSON, which needs no encoded copy. */
export async function packParsed(value: unknown, what: string, pace: Pace): Promise<Packed> {
  if (await pace(() => isPlainJson(value, limits.valueDepth))) {
    const packed = await pace(() => JSON.stringify(value));
    const size = await pace(() => oversize(packed));
    if (size === undefined) return packed;
    throw tooLarge(what, size);
  }
  return pace(() => pack(value, what));
}

/** Whether `value` needs no `meta`, and is nested at most `depth` deep. */
function isPlainJson(value: unknown, depth: number): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== "object") return typeof value === "string" || typeof value === "boolean";
  if (value === null) return true;
  if (depth === 0) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (!isPlainJson(item, depth - 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) if (!isPlainJson(Reflect.get(value, key), depth - 1)) return false;
  return true;
}
