import { isRecord } from "../protocol/values/index.ts";
import { pause } from "./abort.ts";
import { Connection } from "./connection.ts";
import { hasCode, StepwellError, type StepwellErrorCode } from "./errors.ts";
import { isTransient, type RetryOptions, retryDelayMs } from "./retry.ts";

type HeaderFields = Record<string, string>;
/** A function is called before each attempt. */
type Supplied<T> = T | (() => T | Promise<T>);

export interface ClientOptions {
  /** The platform, or where a handler is mounted. In a page it may be a path. Default `STEPWELL_URL`. */
  url?: string;
  /** An API key, for servers. Default `STEPWELL_KEY`, unless there is a `token`; `null` sends none. */
  key?: string | null;
  /** An access token, for browsers. A function is called at first use, and again whenever its token is refused. */
  token?: Supplied<string>;
  headers?: Supplied<HeaderFields>;
  /** `"include"` sends cookies to a handler on another origin. */
  credentials?: "omit" | "same-origin" | "include";
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  retry?: RetryOptions;
  /** For each attempt, on top of any time the server was asked to wait. Default 60,000. */
  timeoutMs?: number;
}

export type Query = Record<string, string | number | boolean | readonly string[] | undefined>;

export interface CallOptions {
  signal?: AbortSignal;
}

export interface RequestOptions extends CallOptions {
  query?: Query;
  /** Bytes and forms go as they are, and anything else as JSON. */
  body?: unknown;
  headers?: Supplied<HeaderFields>;
  /** The `Idempotency-Key` of a POST. A random key is used unless this is `null`. */
  idempotencyKey?: string | null;
  /** Asks the server to hold its answer this long. */
  waitMs?: number;
  retry?: RetryOptions;
  onRetry?: (error: StepwellError) => void;
}

/** The HTTP layer of a client: credentials, retries and errors. It knows no route. */
export class Transport {
  readonly url: string;
  readonly retry: RetryOptions;
  readonly #options: ClientOptions;
  readonly #key: string | undefined;
  #token: Promise<string> | undefined;

  constructor(options: ClientOptions) {
    const variables = globalThis.process?.env ?? {};
    const url = options.url ?? (variables.STEPWELL_URL || (options.fetch && "http://stepwell.invalid"));
    if (url === undefined) throw new TypeError("The client has no URL. Pass `url`, or set STEPWELL_URL.");
    if (!/^(https?:\/\/[^/?#]|\/|$)[^?#]*$/i.test(url)) {
      throw new TypeError(
        `The client's URL is "${url}". Use one such as "https://stepwell.example.com", with no query.`,
      );
    }
    this.url = url.replace(/\/+$/, "");
    this.retry = options.retry ?? {};
    this.#options = options;
    // A URL that is only a path points at a handler. During server rendering `STEPWELL_KEY` may be set, and must not be
    // sent there.
    const fallback = url.includes("://") ? variables.STEPWELL_KEY : undefined;
    this.#key = (options.key === undefined ? fallback : options.key)?.trim();
    if (this.#key && /[^!-~]/.test(this.#key))
      throw new TypeError("The key has a character that no key has. Copy it again.");
  }

  /** Resolves to the response's JSON, which is cast to `T` without validation. */
  async request<T>(method: string, path: string, options: RequestOptions = {}): Promise<T> {
    const { idempotencyKey = method === "POST" ? randomKey() : null } = options;
    const prepared = { ...options, idempotencyKey };
    let mayHaveArrived = false;
    for (let failures = 1; ; failures++) {
      const connection = this.connect(options.signal);
      try {
        const response = await this.send(connection, method, path, prepared);
        const text = await connection.wait(() => response.text(), this.#timeoutMs);
        return (text === "" ? undefined : parseResponse(text, response)) as T;
      } catch (error) {
        if (method === "DELETE" && mayHaveArrived && hasCode(error, "not_found")) return undefined as T;
        if (!isTransient(error)) throw error;
        const delayMs = retryDelayMs(error, failures, { ...this.retry, ...options.retry });
        if (delayMs === undefined) throw error;
        mayHaveArrived ||= error.status !== 429;
        options.onRetry?.(error);
        await pause(delayMs, options.signal);
      } finally {
        connection.release();
      }
    }
  }

  connect(signal: AbortSignal | undefined): Connection {
    return new Connection(this.url || "the server", signal);
  }

  /** One attempt. Resolves to a successful response whose body is unread. */
  async send(connection: Connection, method: string, path: string, options: RequestOptions): Promise<Response> {
    const { fetch: customFetch, credentials, token } = this.#options;
    const url = this.url + path + queryText({ ...options.query, wait: options.waitMs && `${options.waitMs}ms` });
    const isRaw = options.body instanceof Uint8Array || options.body instanceof FormData;
    const body = (isRaw ? options.body : JSON.stringify(options.body)) as BodyInit | undefined;
    for (let renewed = false; ; renewed = true) {
      const credential = typeof token === "function" ? this.#currentToken(token) : (token ?? this.#key);
      const headers = new Headers();
      if (credential) headers.set("authorization", `Bearer ${await credential}`);
      if (typeof body === "string") headers.set("content-type", "application/json");
      if (options.idempotencyKey) headers.set("idempotency-key", headerText(options.idempotencyKey));
      for (const extra of [this.#options.headers, options.headers]) {
        const fields = typeof extra === "function" ? await extra() : extra;
        for (const [name, value] of Object.entries(fields ?? {})) headers.set(name, value);
      }
      const init = { method, headers, body, signal: connection.signal, ...(credentials && { credentials }) };
      const timeoutMs = this.#timeoutMs + (options.waitMs ?? 0);
      const response = await connection.wait(() => (customFetch ?? fetch)(url, init), timeoutMs);
      if (response.ok) return response;
      const text = await connection.wait(() => response.text(), this.#timeoutMs);
      if (response.status !== 401 || typeof token !== "function" || renewed) throw errorFromResponse(response, text);
      if (this.#token === credential) this.#token = undefined;
    }
  }

  get #timeoutMs(): number {
    return this.#options.timeoutMs ?? 60_000;
  }

  #currentToken(supply: () => string | Promise<string>): Promise<string> {
    this.#token ??= Promise.resolve()
      .then(supply)
      .catch((cause: unknown) => {
        this.#token = undefined;
        // `fetch` rejects with a `TypeError`. The token's source may be in the same outage, so treat that as a network
        // fault.
        if (!(cause instanceof TypeError)) throw cause;
        throw new StepwellError("network", `Cannot get a token: ${cause.message}`, { cause });
      });
    return this.#token;
  }
}

/** `crypto.randomUUID` is missing from pages served over plain HTTP. */
function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(16).padStart(8, "0")).join("");
}

function headerText(text: string): string {
  return text.replace(/[^!-$&-~]+/g, encodeURIComponent);
}

function queryText(query: Query): string {
  const parameters = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat()) if (value !== undefined) parameters.append(name, String(value));
  }
  const text = String(parameters);
  return text && `?${text}`;
}

export function parseResponse(text: string, response: Response): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw unexpectedResponse(response, "JSON");
  }
}

export function unexpectedResponse({ status, headers }: Response, wanted: string): StepwellError {
  const type = headers.get("content-type") ?? "no content type";
  const message = `The server answered ${status} with ${type} instead of ${wanted}. Check the client's URL.`;
  return new StepwellError("unexpected_response", message, { status });
}

/** For refusals that carry no code, such as those of a proxy or of a handler's hooks. */
const CODES_BY_STATUS: Record<number, StepwellErrorCode> = {
  400: "invalid_request",
  401: "unauthorized",
  403: "forbidden",
  404: "not_found",
  409: "conflict",
  413: "too_large",
  429: "rate_limited",
  502: "unavailable",
  503: "unavailable",
  504: "unavailable",
};

function errorFromResponse({ status, headers }: Response, text: string): StepwellError {
  const retryAfter = headers.get("retry-after") ?? "";
  const retryAfterMs = Number(retryAfter) * 1000 || Date.parse(retryAfter) - Date.now() || undefined;
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    // The body is not the API's JSON, so its text is used below.
  }
  if (isRecord(body) && typeof body.error === "string" && typeof body.message === "string") {
    return new StepwellError(body.error as StepwellErrorCode, body.message, { status, retryAfterMs });
  }
  const detail = text.startsWith("<") ? "" : text.slice(0, 200).trim();
  const message = `The server answered ${status}${detail ? `: ${detail}` : "."}`;
  return new StepwellError(CODES_BY_STATUS[status] ?? "unexpected_response", message, { status, retryAfterMs });
}
