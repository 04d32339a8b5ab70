import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Services } from "@stepwell/orchestrator";
import * as z from "zod";

export type Log = Services["log"];

/** One JSON object a line on standard error. The lines of one turn of the event loop are written together. */
export function jsonLog(): Log {
  let waiting = "";
  const flush = (): void => {
    if (waiting) process.stderr.write(waiting);
    waiting = "";
  };
  // A log that cannot be written, on a full disk or a closed pipe, must not end the server.
  process.stderr.on("error", () => {});
  process.once("exit", flush);
  return (level, message, fields) => {
    if (!waiting) setImmediate(flush);
    waiting += `${JSON.stringify({ time: new Date().toISOString(), level, message, ...fields })}\n`;
  };
}

const logLine = z
  .object({ level: z.enum(["info", "warn", "error"]), message: z.string() })
  .catchall(z.union([z.string(), z.number(), z.boolean()]));

/** Logs a child process's output: our own JSON lines at their level, and any other line as a warning. */
export function relayOutput(output: Readable, source: string, log: Log): void {
  createInterface({ input: output }).on("line", (text) => {
    const line = logLine.safeParse(parseJson(text));
    if (line.success) {
      const { level, message, time: _, ...fields } = line.data;
      log(level, message, { source, ...fields });
    } else if (text.trim()) log("warn", text, { source });
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
