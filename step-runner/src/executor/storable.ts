import { encode, limits } from "@stepwell/sdk/values";
import { Credentials, namesCredential } from "./credentials.ts";
import { headerEntries, isRequest, isResource, isResponse, read, unreadBodyOf } from "./http-objects.ts";

export interface StorableOptions {
  /** Applied to the stack of every error on the way. */
  mapStack?(stack: string): string;
  /** Roughly how long its JSON may be. */
  maxLength?: number;
  /** The value was thrown, so it is treated as an error's data even if it is no `Error`. */
  thrown?: boolean;
}

interface Bounds {
  text: number;
  items: number;
  depth: number;
}

/** Tried in turn until the copy fits, so that one large field never crowds out a small one. */
const BOUNDS: readonly Bounds[] = [
  { text: Number.POSITIVE_INFINITY, items: Number.POSITIVE_INFINITY, depth: 32 },
  { text: 128 * 1024, items: 1_000, depth: 12 },
  { text: 16 * 1024, items: 100, depth: 8 },
  { text: 1024, items: 10, depth: 5 },
  { text: 256, items: 10, depth: 1 },
];
const MAX_NODES = 50_000;
const MIN_KEYS = 100;

/**
 * Where a value stands, which decides what is left out of it:
 * - `data`: a log line's data or a response's body. Plain objects are kept whole.
 * - `error`: an error's fields. Requests lose their headers and payload, and responses their cookies.
 * - `settings`: a request, or the options it was made with. Whatever is named like a credential goes too.
 */
type Zone = "data" | "error" | "settings";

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

const TOO_LARGE = Symbol("too large");

/**
 * A copy of `value` that the codec accepts, for errors and logs, where a description of something unstorable is more
 * use than a second failure. It keeps what code branches on, and no credential of a request. `cut` says that
 * something was shortened to fit.
 */
export function toStorable(value: unknown, options: StorableOptions = {}): { copy: unknown; cut: boolean } {
  const credentials = new Credentials();
  const zone = options.thrown ? "error" : "data";
  for (const bounds of BOUNDS) {
    try {
      const known = credentials.size;
      const copier = new Copier(bounds, credentials, options);
      const first = copier.visit(value, zone);
      // A credential may stand in a text that was copied before its request was reached.
      const copy = credentials.size > known ? new Copier(bounds, credentials, options).visit(value, zone) : first;
      return { copy, cut: copier.cut };
    } catch (error) {
      if (error !== TOO_LARGE) throw error;
    }
  }
  return { copy: "[Omitted]", cut: true };
}

/** Also for an error of another realm, such as `node:vm`. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || ["Error", "DOMException"].includes(tagOf(value));
}

/** The JSON of a storable value, or nothing if there is nothing in it. */
export function jsonOf(copy: unknown): string {
  const json = JSON.stringify(encode(copy).json) ?? "";
  return json === "{}" ? "" : json;
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function isPlain(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

class Copier {
  cut = false;
  readonly #bounds: Bounds;
  readonly #credentials: Credentials;
  readonly #options: StorableOptions;
  readonly #ancestors: object[] = [];
  #length = 0;
  #nodes = 0;

  constructor(bounds: Bounds, credentials: Credentials, options: StorableOptions) {
    this.#bounds = bounds;
    this.#credentials = credentials;
    this.#options = options;
  }

  visit(node: unknown, zone: Zone): unknown {
    this.#count(8);
    if (typeof node === "string") return this.#text(node);
    if (typeof node === "function") return `[Function ${node.name}]`;
    if (typeof node === "symbol") return node.toString();
    if (typeof node !== "object" || node === null) return node;
    if (this.#ancestors.includes(node)) return "[Circular]";
    this.#ancestors.push(node);
    try {
      return this.#leaf(node) ?? this.#container(node, zone);
    } catch (error) {
      if (error === TOO_LARGE) throw error;
      return "[Unreadable]";
    } finally {
      this.#ancestors.pop();
    }
  }

  #count(length: number): void {
    this.#length += length;
    if (this.#length > (this.#options.maxLength ?? limits.valueBytes)) throw TOO_LARGE;
  }

  #text(text: string): string {
    const masked = this.#credentials.mask(text);
    const excess = masked.length - this.#bounds.text;
    this.#count(Math.min(masked.length, this.#bounds.text));
    if (excess <= 0) return masked;
    this.cut = true;
    return `${masked.slice(0, this.#bounds.text)}… [${excess} more characters]`;
  }

  #first<Items extends unknown[] | Uint8Array>(items: Items, most: number): Items {
    if (items.length <= most) return items;
    this.cut = true;
    return items.slice(0, most) as Items;
  }

  #leaf(node: object): unknown {
    switch (tagOf(node)) {
      case "Date": {
        const time = Date.prototype.getTime.call(node);
        return Number.isNaN(time) ? "Invalid Date" : new Date(time);
      }
      case "RegExp":
        return String(node);
      case "URL": {
        const masked = this.#text(String(node));
        return masked === String(node) ? node : masked;
      }
      case "ArrayBuffer":
      case "Uint8Array": {
        const whole = node instanceof Uint8Array ? node : new Uint8Array(node as ArrayBuffer);
        const bytes = this.#first(whole, this.#bounds.text);
        this.#count((4 * bytes.length) / 3);
        return bytes;
      }
      default:
        return undefined;
    }
  }

  #container(node: object, zone: Zone): unknown {
    if (++this.#nodes > MAX_NODES) throw TOO_LARGE;
    if (this.#ancestors.length > this.#bounds.depth) {
      this.cut = true;
      return "[Omitted]";
    }
    const items = <Item>(iterable: object): Item[] =>
      this.#first([...(iterable as Iterable<Item>)], this.#bounds.items);
    const tag = tagOf(node);
    if (Array.isArray(node)) return items(node).map((item) => this.visit(item, zone));
    if (tag === "Set") return new Set(items(node).map((item) => this.visit(item, zone)));
    if (tag === "Map")
      return new Map(items<unknown[]>(node).map(([key, item]) => [this.visit(key, zone), this.visit(item, zone)]));
    if (isError(node)) return this.#error(node);
    if (!isPlain(node)) return this.#instance(node, zone);
    // Of plain data, only a response that holds its request's settings can be a library's.
    if (zone === "data" && !(isResponse(node) && "config" in node)) return this.#record(node, Object.keys(node), zone);
    if (isResponse(node)) return this.#record(node, Object.keys(node), "error");
    if (isRequest(node) || (zone === "settings" && "headers" in node)) return this.#request(node, Object.keys(node));
    return this.#record(node, Object.keys(node), zone);
  }

  #instance(node: object, zone: Zone): unknown {
    if (tagOf(node) === "Headers") return this.#headers(node);
    if (isResponse(node)) {
      const body = unreadBodyOf(node);
      return { ...this.#record(node, RESPONSE_KEYS, "error"), ...(body !== undefined && { body: this.#text(body) }) };
    }
    if (isRequest(node)) return this.#request(node, REQUEST_KEYS);
    if (isResource(node)) return zone === "data" ? `[${node.constructor?.name}]` : undefined;
    if (zone === "data") return this.#record(node, Object.keys(node), zone);
    // It may be a client or its settings. An underscore marks a library's internals.
    const keys = Object.keys(node).filter((key) => !key.startsWith("_"));
    return this.#record(node, keys, "settings");
  }

  #error(node: Error): Error {
    const error = new Error();
    const keys = errorKeys(node);
    const stack = read(node, "stack");
    const fields = {
      ...this.#record(node, keys, "error"),
      name: this.#text(String(read(node, "name") ?? "Error")),
      message: this.#message(read(node, "message")),
      stack: typeof stack === "string" ? this.#text(this.#options.mapStack?.(stack) ?? stack) : undefined,
    };
    for (const [key, value] of Object.entries(fields)) {
      const enumerable = !["name", "message", "stack", "cause"].includes(key);
      Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
    }
    return error;
  }

  /** Some libraries put an object here. */
  #message(message: unknown): string {
    const copy = this.visit(message ?? "", "error");
    return typeof copy === "object" ? jsonOf(copy) : String(copy ?? "");
  }

  #request(node: object, keys: string[]): Record<string, unknown> {
    const getHeaders = read(node, "getHeaders");
    this.#headers(typeof getHeaders === "function" ? getHeaders.call(node) : read(node, "headers"));
    this.#credentials.add("password", read(node, "password"));
    const kept = keys.filter((key) => !PAYLOAD_KEY.test(key));
    return this.#record(node, kept, "settings");
  }

  /** Notes the credentials among the headers, and gives the others. */
  #headers(headers: unknown): Record<string, unknown> {
    const kept: Array<[string, unknown]> = [];
    for (const [name, value] of headerEntries(headers)) {
      if (/^set-cookie/i.test(name) || typeof value === "function") continue;
      if (namesCredential(name)) this.#credentials.add(name, value);
      else kept.push([name, this.visit(value, "settings")]);
    }
    return Object.fromEntries(kept);
  }

  #record(node: object, keys: string[], zone: Zone): Record<string, unknown> {
    const kept: Array<[string, unknown]> = [];
    for (const key of this.#first(keys, Math.max(MIN_KEYS, this.#bounds.items))) {
      const value = read(node, key);
      const copy = zone === "data" ? this.visit(value, zone) : this.#field(key, value, zone);
      this.#count(key.length);
      if (copy !== undefined || zone === "data") kept.push([key, copy]);
    }
    return Object.fromEntries(kept);
  }

  /** `undefined` for a field that is left out. */
  #field(key: string, value: unknown, zone: Zone): unknown {
    if (typeof value === "function" || NEVER_KEPT_KEY.test(key)) return undefined;
    const isAuthorization = /authorization$/i.test(key) && typeof value === "string" && value.includes(" ");
    if (isAuthorization || (zone === "settings" && namesCredential(key))) {
      this.#credentials.add(key, typeof value === "object" && value ? read(value, "password") : value);
      return undefined;
    }
    if (URL_KEY.test(key) && (typeof value === "string" || value instanceof URL)) {
      const masked = this.#credentials.maskUrl(String(value));
      return this.visit(masked === String(value) ? value : masked, zone);
    }
    if (typeof value !== "object" || value === null) return this.visit(value, zone);
    if (/headers$|^header$/i.test(key) && !Array.isArray(value)) {
      const headers = this.#headers(value);
      return zone === "settings" ? undefined : headers;
    }
    if (BODY_KEY.test(key)) return isResource(value) ? undefined : this.visit(value, zone === "error" ? "data" : zone);
    return this.visit(value, SETTINGS_KEY.test(key) ? "settings" : zone);
  }
}

/** The names of an error's data: its own properties, enumerable or not, and those of its classes. */
function errorKeys(error: Error): string[] {
  const hidden = Object.getOwnPropertyNames(error);
  for (let owner = Object.getPrototypeOf(error); owner && Object.getPrototypeOf(owner); ) {
    // Capitals mark a constant of the class, as a DOMException has dozens.
    hidden.push(...Object.getOwnPropertyNames(owner).filter((key) => !/^[A-Z_]+$/.test(key)));
    owner = Object.getPrototypeOf(owner);
  }
  // An underscore on a hidden property marks a library's internals.
  const keys = new Set([...Object.keys(error), ...hidden.filter((key) => !key.startsWith("_")), "code"]);
  return [...keys].filter((key) => !["name", "message", "stack"].includes(key));
}
