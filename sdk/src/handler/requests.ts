import type * as z from "zod";
import { checkNumbers, limits, overLimit } from "../protocol/values/index.ts";
import { refusal } from "./responses.ts";

/** Room for the largest value, with its escapes and its `meta`. */
const BODY_BYTES = 2 * limits.valueBytes;

/** Reads JSON whatever the content type says. No body counts as `{}`. */
export async function readBody<Schema extends z.ZodType>(request: Request, schema: Schema): Promise<z.output<Schema>> {
  const text = await readText(request);
  let json: unknown;
  try {
    json = text.trim() === "" ? {} : JSON.parse(text);
  } catch {
    throw refusal("invalid_json", "The request's body is not JSON.");
  }
  checkNumbers(text, "The request's body");
  return validate(json, schema);
}

export function validate<Schema extends z.ZodType>(value: unknown, schema: Schema): z.output<Schema> {
  const { data, error } = schema.safeParse(value);
  const [issue] = error?.issues ?? [];
  if (!issue) return data as z.output<Schema>;
  throw refusal("invalid_request", issue.path.length > 0 ? `${issue.path.join(".")}: ${issue.message}` : issue.message);
}

async function readText(request: Request): Promise<string> {
  const check = (bytes: number): void => {
    if (bytes > BODY_BYTES) throw refusal("too_large", overLimit("The body", bytes, BODY_BYTES, "bytes or more"));
  };
  check(Number(request.headers.get("content-length")));
  if (request.bodyUsed)
    throw new Error("The request's body was read before the handler. Read `request.clone()` instead.");
  const reader = request.body?.getReader();
  const decoder = new TextDecoder();
  let text = "";
  for (let bytes = 0; reader; ) {
    const { done, value } = await reader.read();
    if (done) break;
    bytes += value.length;
    check(bytes);
    text += decoder.decode(value, { stream: true });
  }
  return text + decoder.decode();
}

/** The `label.<key>` parameters. */
export function labelsIn(query: URLSearchParams): Record<string, string> {
  const entries = [...query].filter(([name]) => name.startsWith("label."));
  return Object.fromEntries(entries.map(([name, value]) => [name.slice("label.".length), value]));
}

/** Whether another site made the browser send this with the user's cookies, and with no preflight to stop it. */
export function isCrossSiteForgery({ method, headers }: Request): boolean {
  const wasPreflighted = headers.has("idempotency-key") || headers.get("content-type")?.startsWith("application/json");
  return (
    method === "POST" && headers.get("sec-fetch-site") === "cross-site" && headers.has("cookie") && !wasPreflighted
  );
}
