import type { CopyBudget } from "./copy-budget.ts";
import { type Credentials, namesCredential } from "./credentials.ts";
import { capturedBodyOf, headerEntries, isRequest, isResource, isResponse } from "./http-objects.ts";
import { builtInTypeOf, readProperty } from "./reflection.ts";

/**
 * What a value is part of, which decides what is left out of it:
 * - `data`: a log line's data or a response's body. Plain objects are kept whole.
 * - `error`: an error's fields. Requests lose their headers and payload, and responses their cookies.
 * - `settings`: a request, or the options it was made with. Fields named like credentials are left out too.
 */
export type FilterMode = "data" | "error" | "settings";

const SETTINGS_KEY = /^_?(config|options|opts|init|req|request|request_?options|client|connection)$/i;
const PAYLOAD_KEY = /^(data|body|json|form|formData|payload)$/;
const BODY_KEY = /^(_?data|body|text|responseBody)$/;
const URL_KEY = /^(url|uri|href|baseURL|prefixUrl|path|request|requestUrl)$/i;
const NEVER_KEPT_KEY = /^(cookies?|set-cookie|cookie_?jar|raw_?headers|request_?headers|_header)$/i;
const REQUEST_KEYS = ["method", "url", "baseURL", "protocol", "host", "hostname", "path"];
const RESPONSE_KEYS = [
  ...["status", "statusCode", "statusText", "statusMessage", "ok", "url", "redirected"],
  ...["headers", "data", "_data", "body", "text", "req", "config"],
];

/** Copies the values that the filter keeps. */
interface ValueCopier {
  readonly budget: CopyBudget;
  copy(value: unknown, mode: FilterMode): unknown;
  copyText(text: string): string;
}

/** Decides which fields of an object a stored copy keeps, and notes the credentials among the others for masking. */
export class FieldFilter {
  readonly #copier: ValueCopier;
  readonly #credentials: Credentials;

  constructor(copier: ValueCopier, credentials: Credentials) {
    this.#copier = copier;
    this.#credentials = credentials;
  }

  /** Copies an object that is no error or collection. */
  object(node: object, mode: FilterMode): unknown {
    if (!isPlain(node)) return this.#instance(node, mode);
    // Plain data is kept whole, unless it is an HTTP client's response, which holds its request's `config`.
    if (mode === "data" && !(isResponse(node) && "config" in node)) return this.fields(node, Object.keys(node), mode);
    if (isResponse(node)) return this.fields(node, Object.keys(node), "error");
    if (isRequest(node) || (mode === "settings" && "headers" in node)) return this.#request(node, Object.keys(node));
    return this.fields(node, Object.keys(node), mode);
  }

  #instance(node: object, mode: FilterMode): unknown {
    if (builtInTypeOf(node) === "Headers") return this.#headers(node);
    if (isResponse(node)) {
      const body = capturedBodyOf(node);
      return {
        ...this.fields(node, RESPONSE_KEYS, "error"),
        ...(body !== undefined && { body: this.#copier.copyText(body) }),
      };
    }
    if (isRequest(node)) return this.#request(node, REQUEST_KEYS);
    if (isResource(node)) return mode === "data" ? `[${node.constructor?.name}]` : undefined;
    if (mode === "data") return this.fields(node, Object.keys(node), mode);
    // The object may be a client or its settings. An underscore marks a library's internals.
    const keys = Object.keys(node).filter((key) => !key.startsWith("_"));
    return this.fields(node, keys, "settings");
  }

  #request(node: object, keys: string[]): Record<string, unknown> {
    const getHeaders = readProperty(node, "getHeaders");
    this.#headers(typeof getHeaders === "function" ? getHeaders.call(node) : readProperty(node, "headers"));
    this.#credentials.add("password", readProperty(node, "password"));
    const kept = keys.filter((key) => !PAYLOAD_KEY.test(key));
    return this.fields(node, kept, "settings");
  }

  /** Notes the credentials among the headers, and returns the other headers. */
  #headers(headers: unknown): Record<string, unknown> {
    const kept: Array<[string, unknown]> = [];
    for (const [name, value] of headerEntries(headers)) {
      if (/^set-cookie/i.test(name) || typeof value === "function") continue;
      if (namesCredential(name)) this.#credentials.add(name, value);
      else kept.push([name, this.#copier.copy(value, "settings")]);
    }
    return Object.fromEntries(kept);
  }

  /** Copies the fields `keys` of an object, but for those that are left out. */
  fields(node: object, keys: string[], mode: FilterMode): Record<string, unknown> {
    const kept: Array<[string, unknown]> = [];
    for (const key of this.#copier.budget.keys(keys)) {
      const value = readProperty(node, key);
      const copy = mode === "data" ? this.#copier.copy(value, mode) : this.#field(key, value, mode);
      this.#copier.budget.spend(key.length);
      if (copy !== undefined || mode === "data") kept.push([key, copy]);
    }
    return Object.fromEntries(kept);
  }

  /** `undefined` for a field that is left out. */
  #field(key: string, value: unknown, mode: FilterMode): unknown {
    if (typeof value === "function" || NEVER_KEPT_KEY.test(key)) return undefined;
    const isAuthorization = /authorization$/i.test(key) && typeof value === "string" && value.includes(" ");
    if (isAuthorization || (mode === "settings" && namesCredential(key))) {
      this.#credentials.add(key, typeof value === "object" && value ? readProperty(value, "password") : value);
      return undefined;
    }
    if (URL_KEY.test(key) && (typeof value === "string" || value instanceof URL)) {
      const masked = this.#credentials.maskUrl(String(value));
      return this.#copier.copy(masked === String(value) ? value : masked, mode);
    }
    if (typeof value !== "object" || value === null) return this.#copier.copy(value, mode);
    if (/headers$|^header$/i.test(key) && !Array.isArray(value)) {
      const headers = this.#headers(value);
      return mode === "settings" ? undefined : headers;
    }
    if (BODY_KEY.test(key))
      return isResource(value) ? undefined : this.#copier.copy(value, mode === "error" ? "data" : mode);
    return this.#copier.copy(value, SETTINGS_KEY.test(key) ? "settings" : mode);
  }
}

function isPlain(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
