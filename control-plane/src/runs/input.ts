import { fromFields, isRecord, limits, type Packed, pack } from "@stepwell/sdk/values";
import { Refusal, type WorkflowManifest } from "@stepwell/sdk/wire";
import { findViolation, pathText } from "./json-schema.ts";

/** Room for two of the largest values as JSON, or one as base64, and for the rest of the body. */
export const VALUE_BODY_BYTES = 2 * limits.valueBytes + 1024 * 1024;

/** A body's `input`, once it has passed what the manifest knows of the workflow's schema. */
export function inputOf(body: object, workflow: WorkflowManifest): Packed {
  const input = fromFields(body, "input");
  const packed = pack(input, "The input");
  const name = JSON.stringify(workflow.id);
  if (input === undefined) {
    if (workflow.inputOptional) return packed;
    throw new Refusal("invalid_input", `The workflow ${name} needs an input, and none was given.`);
  }
  const violation = findViolation(workflow.inputSchema, input, packed.length);
  if (!violation) return packed;
  const reason = `${pathText("input", violation.path)} ${violation.message}`;
  throw new Refusal("invalid_input", `The input does not fit the schema of ${name}: ${reason}.`);
}

export function refuseEndpoint({ endpoint }: WorkflowManifest): void {
  if (!endpoint) return;
  throw new Refusal("invalid_request", `This is an endpoint. Call it at /e/<tenant>/<environment>/${endpoint.id}.`);
}

export function contextOf(body: object): Packed {
  const context = fromFields(body, "context") ?? undefined;
  if (context === undefined || isRecord(context)) return pack(context, "The context");
  throw new Refusal("invalid_request", "The context must be an object.");
}

export function payloadOf(body: object): Packed {
  return pack(fromFields(body, "payload"), "The payload");
}
