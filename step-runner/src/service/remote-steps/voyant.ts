import { isRecord, toBase64 } from "@stepwell/sdk/values";
import type { Report, Scope, StepEntry, StepRequest } from "@stepwell/sdk/wire";
import { derive, Refusal, secretsEqual } from "@stepwell/sdk/wire";

// Voyant is another workflow engine, whose orchestrator can send its steps to a Stepwell runner. Its dialect of
// `POST /step` has the same body, signed by an HMAC of the body alone, with no time or nonce.

export const VOYANT_REQUEST_HEADER = "x-voyant-step-auth";
export const VOYANT_REPLY_HEADER = "x-voyant-step-response-auth";

export async function voyantSignature(secret: string, body: Uint8Array<ArrayBuffer>): Promise<string> {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", new TextEncoder().encode(secret), algorithm, false, ["sign"]);
  return toBase64(new Uint8Array(await crypto.subtle.sign("HMAC", key, body)));
}

export async function verifyVoyant(secret: string, body: Uint8Array<ArrayBuffer>, signature: string): Promise<void> {
  if (!secretsEqual(await voyantSignature(secret, body), signature)) {
    throw new Refusal("unauthorized", "The signature is wrong. Sign with the runner's VOYANT_STEP_SECRET.");
  }
}

/** Organizations are kept apart as tenants are, and their projects as environments are. */
export function voyantScope(body: unknown): Scope {
  const { organizationId = "", projectId = "" } = isRecord(body) ? body : {};
  return {
    tenant: `voyant-${derive(JSON.stringify(organizationId))}`,
    environment: derive(JSON.stringify(projectId)),
  };
}

const NO_INPUT =
  "The request has no `input`, as Voyant's executor passes none to its step runner. If the body needs the run's " +
  "input, add it in a wrapper around that runner.";

/** Words a failure so that Voyant acts on it: its retries go by the error's code. An error's own code is kept. */
export function voyantEntry(entry: StepEntry, last: Report, request: StepRequest): StepEntry {
  const { error } = entry;
  if (error?.code === "STEP_NOT_EXECUTED" && request.input === undefined) {
    return { ...entry, error: { ...error, message: `${error.message} ${NO_INPUT}` } };
  }
  if (error?.code !== "STEP_FAILED" || last.type !== "result") return entry;
  const { maxAttempts = Number.POSITIVE_INFINITY, retryAfterMs } = last.advice ?? {};
  if (entry.attempt >= maxAttempts) return { ...entry, error: { ...error, code: "FATAL" } };
  if (retryAfterMs === undefined) return entry;
  return { ...entry, error: { ...error, code: "RETRYABLE", data: { retryAfter: retryAfterMs } } };
}
