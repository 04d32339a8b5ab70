import { toBase64 } from "./bytes.ts";
import { isRecord, isShallow, type Json, setOwn } from "./json.ts";

/** The summary of an error that the API, CLI and console show: bounded, plain JSON, with secrets masked. */
export interface RunError {
  name: string;
  message: string;
  code?: string;
  stack?: string;
  /** The address of the step that the error came from. */
  step?: string;
  cause?: RunError;
  /** The members of an `AggregateError`. */
  errors?: RunError[];
  /** The error's own data, such as `status` or `issues`. Long texts and lists are cut, and end in `…`. */
  fields?: Record<string, Json>;
}

type Details = Pick<RunError, "cause" | "errors" | "fields">;

/** The longest that each text of the outermost error may be. */
export const ERROR_TEXT_LENGTH = { name: 1024, message: 16_384, code: 1024, stack: 32_768 } as const;

/** The JSON of an error's cause, errors and fields together is at most this long. */
const DETAILS_LENGTH = 16_384;

interface Bounds {
  text: number;
  items: number;
  depth: number;
  stacks?: true;
}

/** Tried in turn until the details fit, so that one large field never crowds out a small one. */
const BOUNDS: readonly Bounds[] = [
  { text: 2048, items: 50, depth: 10, stacks: true },
  { text: 1024, items: 20, depth: 8 },
  { text: 256, items: 5, depth: 6 },
  { text: 128, items: 3, depth: 3 },
  { text: 128, items: 3, depth: 1 },
];

const MAX_KEYS = 50;

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Summarises an error, which must hold only storable values. */
export function summarizeError(error: Error): RunError {
  const summary = headline(error, ERROR_TEXT_LENGTH);
  for (const bounds of BOUNDS) {
    const details = detailsOf(error, bounds, bounds.depth);
    if (JSON.stringify(details).length <= DETAILS_LENGTH) return { ...summary, ...details };
  }
  return summary;
}

/** Rebuilds an `Error` from its summary. */
export function errorFromSummary({ name, message, code, stack, cause, errors, fields = {} }: RunError): Error {
  const error = new Error(message, cause && { cause: errorFromSummary(cause) });
  for (const [key, value] of Object.entries(fields))
    Object.defineProperty(error, key, { value, enumerable: true, writable: true, configurable: true });
  return Object.assign(
    error,
    { name, stack },
    code !== undefined && { code },
    errors && { errors: errors.map(errorFromSummary) },
  );
}

/** The error without its stack and details, for lists and for an app's own users. */
export function briefError({ name, message, code, step }: RunError): RunError {
  return { name, message, code, step };
}

/** The message of the innermost cause, which is the diagnosis where the error's own says only "fetch failed". */
export function rootCause(error: RunError): string | undefined {
  const inner = error.cause ?? error.errors?.[0];
  const message = inner && (rootCause(inner) ?? (inner.message || inner.code || inner.name));
  return message && !error.message.includes(message) ? message : undefined;
}

function headline(error: Error, lengths: Record<keyof typeof ERROR_TEXT_LENGTH, number>): RunError {
  const code: unknown = Reflect.get(error, "code");
  return {
    name: cut(String(error.name), lengths.name),
    message: cut(String(error.message), lengths.message),
    ...(isCode(code) && { code: cut(String(code), lengths.code) }),
    ...(typeof error.stack === "string" && lengths.stack > 0 && { stack: cut(error.stack, lengths.stack) }),
  };
}

function isCode(code: unknown): boolean {
  return typeof code === "string" || typeof code === "number";
}

function detailsOf(error: Error, bounds: Bounds, depth: number): Details {
  const details: Details = {};
  if (depth === 0) return details;
  if (error.cause !== undefined) details.cause = nested(error.cause, bounds, depth - 1);
  const fields: Record<string, Json> = {};
  for (const [key, value] of Object.entries(error).slice(0, MAX_KEYS)) {
    if (value === undefined || ["name", "message", "stack", "cause"].includes(key)) continue;
    if (key === "code" && isCode(value)) continue;
    if (key === "errors" && Array.isArray(value) && (error.name === "AggregateError" || value[0] instanceof Error)) {
      details.errors = value.slice(0, bounds.items).map((member) => nested(member, bounds, depth - 1));
      if (value.length > bounds.items) fields.errorCount = value.length;
    } else {
      setOwn(fields, cut(key, bounds.text), toJson(value, bounds, depth - 1));
    }
  }
  return Object.keys(fields).length > 0 ? { ...details, fields } : details;
}

function nested(value: unknown, bounds: Bounds, depth: number): RunError {
  const { text, stacks } = bounds;
  if (value instanceof Error) {
    const lengths = { name: text, message: text, code: text, stack: stacks ? text : 0 };
    return { ...headline(value, lengths), ...detailsOf(value, bounds, depth) };
  }
  const json = toJson(value, bounds, depth);
  return { name: "Error", message: cut(typeof json === "string" ? json : JSON.stringify(json), text) };
}

function toJson(value: unknown, bounds: Bounds, depth: number): Json {
  if (value === undefined || value === null) return null;
  if (typeof value === "boolean" || (typeof value === "number" && Number.isFinite(value))) return value;
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return cut(toBase64(value.subarray(0, bounds.text)), bounds.text);
  if (typeof value !== "object" || value instanceof URL) return cut(String(value), bounds.text);
  if (depth === 0) return "…";
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    const items = [...value];
    const shown = items.slice(0, bounds.items).map((item) => toJson(item, bounds, depth - 1));
    return items.length > shown.length ? [...shown, "…"] : shown;
  }
  const entries = Object.entries(
    value instanceof Error ? { ...value, name: value.name, message: value.message } : value,
  );
  const json: Record<string, Json> = {};
  for (const [key, item] of entries.slice(0, MAX_KEYS))
    if (item !== undefined) setOwn(json, cut(key, bounds.text), toJson(item, bounds, depth - 1));
  return entries.length > MAX_KEYS ? { ...json, "…": "…" } : json;
}

function cut(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Whether one of a runner's `cause`, `errors` or `fields` is small and shallow enough to store and show. */
export function isBoundedDetail(detail: unknown): boolean {
  // Twice the limit, because masking a secret can lengthen the text.
  return isShallow(detail, 32) && JSON.stringify(detail).length <= 2 * DETAILS_LENGTH;
}

/** Whether `value`, which `isBoundedDetail` has passed, has the shape of a `RunError`. */
export function isRunError(value: unknown): value is RunError {
  if (!isRecord(value)) return false;
  const { name, message, code = "", stack = "", step = "", cause, errors = [], fields = {} } = value;
  return (
    [name, message, code, stack, step].every((text) => typeof text === "string") &&
    (cause === undefined || isRunError(cause)) &&
    Array.isArray(errors) &&
    errors.every(isRunError) &&
    isRecord(fields)
  );
}
