import { encode, limits } from "@stepwell/sdk/values";
import { COPY_LIMITS, CopyBudget, type CopyLimits, TOO_LARGE } from "./copy-budget.ts";
import { Credentials } from "./credentials.ts";
import { FieldFilter, type FilterMode } from "./field-filter.ts";
import { builtInTypeOf, readProperty } from "./reflection.ts";

export interface StorableOptions {
  /** Applied to the stack of every error on the way. */
  mapStack?(stack: string): string;
  /** Roughly how long the copy's JSON may be. */
  maxLength?: number;
  /** The value was thrown, so it is treated as an error's data even if it is no `Error`. */
  thrown?: boolean;
}

/**
 * A copy of `value` that the codec accepts, for errors and logs, where a description of something unstorable is more
 * use than a second failure. It keeps what code branches on, and no credential of a request. `cut` says that
 * something was shortened to fit.
 */
export function toStorable(value: unknown, options: StorableOptions = {}): { copy: unknown; cut: boolean } {
  const credentials = new Credentials();
  const mode = options.thrown ? "error" : "data";
  for (const copyLimits of COPY_LIMITS) {
    try {
      const known = credentials.size;
      const copier = new Copier(copyLimits, credentials, options);
      const first = copier.copy(value, mode);
      // A credential may stand in a text that was copied before its request was reached.
      const copy = credentials.size > known ? new Copier(copyLimits, credentials, options).copy(value, mode) : first;
      return { copy, cut: copier.budget.cut };
    } catch (error) {
      if (error !== TOO_LARGE) throw error;
    }
  }
  return { copy: "[Omitted]", cut: true };
}

/** Whether `value` is an error, even one from another realm such as `node:vm`. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || ["Error", "DOMException"].includes(builtInTypeOf(value));
}

/** The JSON of a storable value, or an empty string if the value is `undefined` or has no fields. */
export function jsonOf(copy: unknown): string {
  const json = JSON.stringify(encode(copy).json) ?? "";
  return json === "{}" ? "" : json;
}

/** Walks a value once, and copies each part by its type. Which fields of an object are kept is up to `FieldFilter`. */
class Copier {
  readonly budget: CopyBudget;
  readonly #credentials: Credentials;
  readonly #options: StorableOptions;
  readonly #filter: FieldFilter;
  readonly #ancestors: object[] = [];

  constructor(copyLimits: CopyLimits, credentials: Credentials, options: StorableOptions) {
    this.budget = new CopyBudget(copyLimits, options.maxLength ?? limits.valueBytes);
    this.#credentials = credentials;
    this.#options = options;
    this.#filter = new FieldFilter(this, credentials);
  }

  copy(node: unknown, mode: FilterMode): unknown {
    this.budget.spend(8);
    if (typeof node === "string") return this.copyText(node);
    if (typeof node === "function") return `[Function ${node.name}]`;
    if (typeof node === "symbol") return node.toString();
    if (typeof node !== "object" || node === null) return node;
    if (this.#ancestors.includes(node)) return "[Circular]";
    this.#ancestors.push(node);
    try {
      return this.#leaf(node) ?? this.#container(node, mode);
    } catch (error) {
      if (error === TOO_LARGE) throw error;
      return "[Unreadable]";
    } finally {
      this.#ancestors.pop();
    }
  }

  copyText(text: string): string {
    return this.budget.text(this.#credentials.mask(text));
  }

  /** Copies a date, pattern, URL or bytes. Returns `undefined` for any other object. */
  #leaf(node: object): unknown {
    switch (builtInTypeOf(node)) {
      case "Date": {
        const time = Date.prototype.getTime.call(node);
        return Number.isNaN(time) ? "Invalid Date" : new Date(time);
      }
      case "RegExp":
        return String(node);
      case "URL": {
        const masked = this.copyText(String(node));
        return masked === String(node) ? node : masked;
      }
      case "ArrayBuffer":
      case "Uint8Array":
        return this.budget.bytes(node instanceof Uint8Array ? node : new Uint8Array(node as ArrayBuffer));
      default:
        return undefined;
    }
  }

  #container(node: object, mode: FilterMode): unknown {
    if (!this.budget.enterContainer(this.#ancestors.length)) return "[Omitted]";
    const items = <Item>(iterable: object): Item[] => this.budget.items(iterable as Iterable<Item>);
    const tag = builtInTypeOf(node);
    if (Array.isArray(node)) return items(node).map((item) => this.copy(item, mode));
    if (tag === "Set") return new Set(items(node).map((item) => this.copy(item, mode)));
    if (tag === "Map")
      return new Map(items<unknown[]>(node).map(([key, item]) => [this.copy(key, mode), this.copy(item, mode)]));
    return isError(node) ? this.#error(node) : this.#filter.object(node, mode);
  }

  #error(node: Error): Error {
    const error = new Error();
    const keys = errorKeys(node);
    const stack = readProperty(node, "stack");
    const fields = {
      ...this.#filter.fields(node, keys, "error"),
      name: this.copyText(String(readProperty(node, "name") ?? "Error")),
      message: this.#message(readProperty(node, "message")),
      stack: typeof stack === "string" ? this.copyText(this.#options.mapStack?.(stack) ?? stack) : undefined,
    };
    for (const [key, value] of Object.entries(fields)) {
      const enumerable = !["name", "message", "stack", "cause"].includes(key);
      Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
    }
    return error;
  }

  /** Some libraries make an error's message an object. */
  #message(message: unknown): string {
    const copy = this.copy(message ?? "", "error");
    return typeof copy === "object" ? jsonOf(copy) : String(copy ?? "");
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
