import { format } from "node:util";
import type { Place } from "@stepwell/sdk/runtime";
import type { LogLevel } from "@stepwell/sdk/wire";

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

/** Sends `console` output to the log of the run that made it. Output that belongs to no run is left alone. */
export function captureConsole(places: { getStore(): Place | undefined }, mapStack: (text: string) => string): void {
  for (const [method, level] of levels) {
    const original = console[method];
    console[method] = (...values: unknown[]): void => {
      const place = places.getStore();
      const message = mapStack(format(...values));
      if (place) place.log(level, message);
      else original("%s", message);
    };
  }
  console.dir = (value: unknown): void => console.log("%O", value);
}
