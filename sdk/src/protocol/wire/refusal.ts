/** Every `error` code of the HTTP API, and its status. */
export const errorStatus = {
  invalid_json: 400,
  invalid_request: 400,
  invalid_input: 400,
  invalid_value: 400,
  invalid_bundle: 400,
  unauthorized: 401,
  invalid_signature: 401,
  forbidden: 403,
  suspended: 403,
  not_found: 404,
  unknown_workflow: 404,
  conflict: 409,
  too_large: 413,
  rate_limited: 429,
  quota_exceeded: 429,
  unavailable: 503,
} as const;

export type ErrorCode = keyof typeof errorStatus;

/** A request that is turned down on purpose. `message` gives the cause and the fix, and is shown to the caller. */
export class Refusal extends Error {
  override name = "Refusal";
  readonly code: ErrorCode;
  readonly retryAfterMs: number | undefined;

  constructor(code: ErrorCode, message: string, retryAfterMs?: number) {
    super(message);
    this.code = code;
    this.retryAfterMs = retryAfterMs;
  }
}
