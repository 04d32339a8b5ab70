import { StepwellError } from "../client/index.ts";
import { isRecord, ValueError } from "../protocol/values/index.ts";
import { type ErrorCode, errorStatus } from "../protocol/wire/refusal.ts";

export function refusal(code: ErrorCode, message: string): StepwellError {
  return new StepwellError(code, message, { status: errorStatus[code] });
}

/** The same error for a missing run and for a run that the caller may not see. */
export function noSuchRun(): StepwellError {
  return refusal("not_found", "There is no such run. Check its id.");
}

/** The error to show the caller. An error that is hidden from the caller goes to `report`. */
export function publicError(error: unknown, report: (error: unknown) => void): StepwellError {
  if (error instanceof ValueError) return refusal(error.code, error.message);
  if (error instanceof StepwellError) {
    if (error.code === "network") {
      report(error);
      return refusal("unavailable", "The workflow service cannot be reached. Try again shortly.");
    }
    // A 401 from the platform is about the handler's own key, not about the caller.
    if (error.status !== 401 && error.code !== "unexpected_response") return error;
  }
  report(error);
  return new StepwellError("unexpected_response", "The request failed. The server's log has the reason.", {
    status: 500,
  });
}

export function jsonResponse(body: unknown, status = 200): Response {
  const headers = { "content-type": "application/json", "cache-control": "no-store" };
  return new Response(JSON.stringify(body), { status, headers });
}

export function errorResponse(body: unknown, { status, retryAfterMs }: StepwellError): Response {
  const response = jsonResponse(body, status);
  if (retryAfterMs) response.headers.set("retry-after", String(Math.ceil(retryAfterMs / 1000)));
  return response;
}

/** The fields of a response or frame that hold runs, steps and attempts. Users' own values are never among them. */
const RECORD_FIELDS = ["run", "runs", "steps", "history"];

/** Strips the stack and details from errors. They may reveal the app's files and queries to its users. */
export function withoutStacks(body: unknown): unknown {
  if (Array.isArray(body)) return body.map(withoutStacks);
  if (!isRecord(body)) return body;
  const clean = { ...body };
  for (const field of RECORD_FIELDS) if (field in clean) clean[field] = withoutStacks(clean[field]);
  if (isRecord(clean.error))
    clean.error = { ...clean.error, stack: undefined, cause: undefined, errors: undefined, fields: undefined };
  return clean;
}
