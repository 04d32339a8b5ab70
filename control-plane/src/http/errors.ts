import { ValueError } from "@stepwell/sdk/values";
import { errorStatus, Refusal } from "@stepwell/sdk/wire";

/** The refusal that an error is or wraps, as drizzle wraps the driver's. `undefined` means a fault of ours. */
export function refusalOf(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof ValueError) return new Refusal(error.code, error.message);
  return error instanceof Error && error.cause instanceof Refusal ? error.cause : undefined;
}

/** For `catch`: turns `not_found` into `undefined`. */
export function ifNotFound(error: unknown): undefined {
  if (!(error instanceof Refusal && error.code === "not_found")) throw error;
}

/** The innermost cause, for the operator's log. Drizzle's own message would list the statement's parameters. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? causeOf(error.cause) : (error.stack ?? error.message);
}

export function jsonResponse(value: unknown, requestId: string, status = 200, extra?: object): Response {
  return responseOfJson(JSON.stringify(value), requestId, status, extra);
}

export function responseOfJson(
  body: string | ReadableStream<Uint8Array>,
  requestId: string,
  status = 200,
  extra?: object,
): Response {
  const headers = {
    "content-type": "application/json",
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
    "x-request-id": requestId,
    ...extra,
  };
  return new Response(body, { status, headers });
}

/** The one place where an error becomes a status. */
export function errorResponse(error: unknown, requestId: string): Response {
  const refusal = refusalOf(error);
  if (!refusal) {
    const message = `The server failed. Its operator can find the cause in the log, under request ${requestId}.`;
    return jsonResponse({ error: "internal", message }, requestId, 500);
  }
  const status = errorStatus[refusal.code];
  const retryAfter = String(Math.max(1, Math.ceil((refusal.retryAfterMs ?? 0) / 1_000)));
  return jsonResponse({ error: refusal.code, message: refusal.message }, requestId, status, {
    ...((status === 429 || status === 503) && { "retry-after": retryAfter }),
    ...(status === 401 && { "www-authenticate": "Bearer" }),
  });
}
