import type { CallerStore } from "@stepwell/step-runner/executor";

const LEVELS = { log: "info", info: "info", debug: "info", warn: "warn", error: "error" } as const;

/** Copies `console` output to the log of the run that made it. The developer tools still show it. */
export function captureConsole(callers: CallerStore, mapStack: (text: string) => string): void {
  for (const [method, level] of Object.entries(LEVELS)) {
    const original: (...values: unknown[]) => void = Reflect.get(globalThis.console, method);
    Reflect.set(globalThis.console, method, (...values: unknown[]): void => {
      callers.getStore()?.log(level, mapStack(format(values)));
      original(...values);
    });
  }
}

/** The console's own rules: a first argument that is text may have placeholders, and what is left over follows it. */
function format(values: unknown[]): string {
  const [first, ...rest] = values;
  if (typeof first !== "string" || rest.length === 0) return values.map(show).join(" ");
  const filled = first.replace(/%[sdifoOc%]/g, (placeholder) => {
    if (placeholder === "%%") return "%";
    if (rest.length === 0) return placeholder;
    const text = show(rest.shift());
    if (placeholder === "%c") return "";
    if (placeholder === "%i") return String(Number.parseInt(text, 10));
    return placeholder === "%d" || placeholder === "%f" ? String(Number.parseFloat(text)) : text;
  });
  return [filled, ...rest.map(show)].join(" ");
}

function show(value: unknown): string {
  if (value instanceof Error) return value.stack ?? String(value);
  if (typeof value !== "object" || value === null) return String(value);
  try {
    return JSON.stringify(value, (_, item: unknown) => {
      if (item instanceof Map || item instanceof Set) return [...item];
      return typeof item === "bigint" || item instanceof Error ? String(item) : item;
    });
  } catch {
    // The value is circular, or a getter threw.
    return Object.prototype.toString.call(value);
  }
}
