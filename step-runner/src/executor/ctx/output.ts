import type { Logger } from "@stepwell/sdk";
import type { LogLevel } from "@stepwell/sdk/wire";
import type { LogSource } from "../run-logger.ts";
import { Attempt } from "../steps/attempt.ts";
import type { ContextBackend } from "./backend.ts";
import { callerForOutput } from "./callers.ts";

export function createLog(backend: ContextBackend): Logger {
  function logAt(level: LogLevel): (message: string, data?: unknown) => void {
    return (message, data) => callerForOutput(backend).log(level, message, data);
  }
  return { info: logAt("info"), warn: logAt("warn"), error: logAt("error") };
}

export function progress(backend: ContextBackend, current: number, total?: number, message?: string): void {
  backend.logger.progress(logSourceOf(backend), current, total, message);
}

export function stream(backend: ContextBackend, name: string): { write(chunk: unknown): Promise<void> } {
  return { write: (chunk) => backend.logger.chunk(logSourceOf(backend), name, chunk) };
}

export function logSourceOf(backend: ContextBackend): LogSource {
  const caller = callerForOutput(backend);
  return caller instanceof Attempt ? caller : undefined;
}
