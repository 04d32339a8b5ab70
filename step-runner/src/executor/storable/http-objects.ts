import { isRecord } from "@stepwell/sdk/values";
import { readProperty } from "./reflection.ts";

// HTTP clients attach requests and responses to their errors. Each client has its own classes, so they are told by shape.

/** How much of a response's unread body is kept, and how long a failed step waits for it. */
const CAPTURED_BODY = { length: 512 * 1024, waitMs: 2_000 };
const MAX_CAUSES = 8;

const capturedBodies = new WeakMap<object, string>();

export function isResponse(object: object): boolean {
  return (
    "headers" in object && typeof (readProperty(object, "status") ?? readProperty(object, "statusCode")) === "number"
  );
}

export function isRequest(object: object): boolean {
  if (typeof readProperty(object, "getHeaders") === "function") return true;
  return "headers" in object && ["method", "url", "baseURL", "hostname"].some((key) => key in object);
}

/** A socket, agent, stream, signal, promise or client: something that is in use, and holds no data of the error's. */
export function isResource(object: object): boolean {
  const methods = ["emit", "addEventListener", "getReader", "getWriter", "then", "dispatch", "getCookieString"];
  return methods.some((name) => typeof readProperty(object, name) === "function");
}

/** The names and values of a `Headers`, a `Map` or a plain object. */
export function headerEntries(headers: unknown): Array<[string, unknown]> {
  if (!isRecord(headers)) return [];
  const { entries } = headers;
  return typeof entries === "function" ? [...entries.call(headers)] : Object.entries(headers);
}

/** The text that `captureResponseBodies` read from this response. */
export function capturedBodyOf(response: object): string | undefined {
  return capturedBodies.get(response);
}

/** Reads the body of each fetch `Response` that an error holds, so that it can be stored. `undefined` if none is unread. */
export function captureResponseBodies(thrown: unknown): Promise<unknown> | undefined {
  const responses = new Set<Record<string, unknown>>();
  let error = thrown;
  for (let depth = 0; isRecord(error) && depth < MAX_CAUSES; depth++, error = readProperty(error, "cause")) {
    for (const held of [error, readProperty(error, "response")])
      if (isRecord(held) && readProperty(held, "bodyUsed") === false) responses.add(held);
  }
  return responses.size > 0 ? Promise.allSettled(Array.from(responses, readBody)) : undefined;
}

async function readBody(response: Record<string, unknown>): Promise<void> {
  const chunks: AsyncIterator<Uint8Array> = Object(response.body)[Symbol.asyncIterator]();
  const decoder = new TextDecoder();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), CAPTURED_BODY.waitMs);
  });
  try {
    for (let text = ""; text.length < CAPTURED_BODY.length; ) {
      const next = await Promise.race([chunks.next(), late]);
      if (!next || next.done) return;
      text += decoder.decode(next.value, { stream: true });
      capturedBodies.set(response, text);
    }
  } finally {
    clearTimeout(timer);
    chunks.return?.().catch(() => undefined);
  }
}

/** Gives a stored error back the methods that people read it with: `headers.get()`, `response.text()` and `.json()`. */
export function restoreHttpMethods(error: unknown, depth = 0): void {
  if (!isRecord(error) || depth >= MAX_CAUSES) return;
  for (const holder of [error, error.response]) {
    if (!isRecord(holder) || !isRecord(holder.headers)) continue;
    const { headers, body } = holder;
    const get = (name: string): unknown =>
      Object.entries(headers).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1] ?? null;
    addMethods(headers, { get, has: (name: string): boolean => get(name) !== null });
    if (typeof body === "string")
      addMethods(holder, { text: async () => body, json: async () => JSON.parse(body), clone: () => holder });
  }
  for (const inner of [error.cause, ...(Array.isArray(error.errors) ? error.errors : [])])
    restoreHttpMethods(inner, depth + 1);
}

/** The methods are not enumerable, so the object can still be stored. */
function addMethods(target: object, methods: Record<string, (name: string) => unknown>): void {
  for (const [name, value] of Object.entries(methods))
    if (!(name in target)) Object.defineProperty(target, name, { value, writable: true, configurable: true });
}
