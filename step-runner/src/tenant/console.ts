import { format, types } from "node:util";
import type { LogLevel } from "@stepwell/sdk/wire";
import { type Caller, isError, toStorable } from "../executor/index.ts";

type Method = "log" | "info" | "debug" | "warn" | "error" | "dirxml";

/** Node builds `table`, `count`, `time`, `group`, `assert` and `trace` on these. */
const levels: Array<[Method, LogLevel]> = [
  ["log", "info"],
  ["info", "info"],
  ["debug", "info"],
  ["dirxml", "info"],
  ["warn", "warn"],
  ["error", "error"],
];

/** How far into a value `console` prints. */
const PRINTED_DEPTH = 2;
const PRINTED_ITEMS = 100;

/** Sends `console` output to the log of the run that made it. Output whose run is not known is left alone. */
export function captureConsole(callers: { getStore(): Caller | undefined }, mapStack: (text: string) => string): void {
  for (const [method, level] of levels) {
    const original = console[method];
    console[method] = (...values: unknown[]): void => {
      const caller = callers.getStore();
      const message = mapStack(format(...values.map((value) => withoutCredentials(value))));
      if (caller && !caller.mayPrintForOtherRun?.()) caller.log(level, message);
      else original("%s", message);
    };
  }
  console.dir = (value: unknown): void => console.log("%O", value);
}

/** An HTTP client's error, or its response, would print the request's headers. They are replaced by stored copies. */
export function withoutCredentials(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null || types.isProxy(value)) return value;
  const fields = ownData(value);
  if (isError(value) || ("headers" in value && ("config" in value || "req" in value)))
    return fields.every(([key, field]) => key === "stack" || isPrimitive(field)) ? value : toStorable(value).copy;
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  if (!isPlain || depth >= PRINTED_DEPTH) return value;
  const changed = fields.flatMap(([key, field]) => {
    const copy = withoutCredentials(field, depth + 1);
    return Object.is(copy, field) ? [] : [[key, copy]];
  });
  if (changed.length === 0) return value;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, Object.fromEntries(changed));
}

function isPrimitive(value: unknown): boolean {
  return value === null || (typeof value !== "object" && typeof value !== "function");
}

/** The properties that `console` would print. A getter is not called, and stands for its value. */
function ownData(object: object): Array<[string, unknown]> {
  if (ArrayBuffer.isView(object)) return [];
  if (Array.isArray(object)) return Object.entries(object.slice(0, PRINTED_ITEMS));
  return Object.entries(Object.getOwnPropertyDescriptors(object)).map(([key, { get, value }]) => [key, get ?? value]);
}
