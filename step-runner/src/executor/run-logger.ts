import { byteLength, exceeds, limits, overLimit, type Packed, pack } from "@stepwell/sdk/values";
import type { LogLevel, Report } from "@stepwell/sdk/wire";
import { derive, MAX_RUN_WARNINGS } from "@stepwell/sdk/wire";
import type { ExecutorHost } from "./host.ts";
import { checkName } from "./options/throw-on-invalid.ts";
import { toStorable } from "./storable/to-storable.ts";
import type { WritePacer } from "./write-pacer.ts";

/** The attempt that writes a line, progress or a chunk, or `undefined` for the body. */
export type LogSource = { key: string; attemptNumber: number; isReportedOrAbandoned: boolean } | undefined;

/** A line that the executor itself adds to a run's log. */
export interface Warning {
  /** A run logs one warning for each topic. A mistake has one topic, whatever the step or wait is named. */
  topic: string;
  /** The cause and the fix. It shows no value, which may be a secret. Lazy, because a loop repeats its warning. */
  explain(): string;
}

export interface RunLoggerOptions {
  host: ExecutorHost;
  report(report: Report): void;
  pacer: WritePacer;
  /** How many of the body's calls earlier executions have stored. */
  storedCount: number;
  /** Whether the body's output is to be dropped without being numbered. */
  isBodyMuted(): boolean;
}

const PROGRESS_INTERVAL_MS = 100;
/** What a chunk costs apart from its value. */
const CHUNK_OVERHEAD_BYTES = 128;

/** An execution's logs, progress and streams. The body's calls are numbered, so that replay repeats none of them. */
export class RunLogger {
  readonly pacer: WritePacer;
  readonly #options: RunLoggerOptions;
  readonly #warnedTopics = new Set<string>();
  #bodyCalls = 0;
  #lines = 0;
  #heldProgress: Report | undefined;
  #progressSentAt = 0;
  #progressTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: RunLoggerOptions) {
    this.#options = options;
    this.pacer = options.pacer;
  }

  log(source: LogSource, level: LogLevel, message: string, data?: unknown): void {
    const origin = this.#origin(source);
    // One line past the limit still goes out: it makes the run actor note that the log is cut.
    if (!origin || ++this.#lines > limits.logLines + 1) return;
    this.#options.report({
      type: "log",
      ...origin,
      level,
      message: truncate(String(message)),
      data: this.#packData(data),
    });
  }

  /**
   * Logs warnings about `subject`, each topic once in a run. Warnings are not numbered: a run may have been stored
   * by an executor that did not warn, and the body's own lines must keep their numbers.
   */
  warnOnce(source: LogSource, subject: string, warnings: Warning[]): void {
    if (!source && this.#options.isBodyMuted()) return;
    for (const { topic, explain } of warnings) {
      if (this.#warnedTopics.has(topic) || this.#warnedTopics.size >= MAX_RUN_WARNINGS) continue;
      this.#warnedTopics.add(topic);
      const origin = source && { key: source.key, attempt: source.attemptNumber };
      const message = truncate(`In ${subject}: ${explain()}`);
      this.#options.report({ type: "log", ...origin, level: "warn", message, once: derive(topic).slice(0, 8) });
    }
  }

  progress(source: LogSource, current: number, total?: number, message?: string): void {
    if (!Number.isFinite(current) || (total !== undefined && !Number.isFinite(total))) {
      throw new TypeError(`progress(${current}, ${total}) needs finite numbers.`);
    }
    const origin = this.#origin(source);
    if (!origin) return;
    const text = message === undefined ? undefined : String(message).slice(0, 1024);
    this.#heldProgress = { type: "progress", ...origin, progress: { current, total, message: text } };
    // A timer cannot fire inside a synchronous loop, so progress that is due is sent at once.
    const dueInMs = this.#progressSentAt + PROGRESS_INTERVAL_MS - Date.now();
    if (dueInMs <= 0) this.flush();
    else this.#progressTimer ??= setTimeout(() => this.flush(), dueInMs);
  }

  /** Throws at once if the chunk cannot be stored, as nobody need look at the promise. */
  chunk(source: LogSource, name: string, chunk: unknown): Promise<void> {
    const value = pack(chunk, `A chunk of the stream "${checkName(name, "A stream's name")}"`);
    const origin = this.#origin(source);
    // The run actor would drop the chunk of an attempt that has ended.
    if (origin && !source?.isReportedOrAbandoned) this.#options.report({ type: "chunk", ...origin, name, value });
    return source ? this.pacer.afterStepWrite(source) : this.pacer.afterBodyWrite(CHUNK_OVERHEAD_BYTES + value.length);
  }

  /** Sends progress that is being held back. Call it before a report that it should precede. */
  flush(): void {
    if (!this.#heldProgress) return;
    clearTimeout(this.#progressTimer);
    this.#options.report(this.#heldProgress);
    this.#heldProgress = undefined;
    this.#progressTimer = undefined;
    this.#progressSentAt = Date.now();
  }

  /** Where a report comes from: an attempt, or the body's call number `said`. `undefined` drops the report. */
  #origin(source: LogSource): { key: string; attempt: number } | { said: number } | undefined {
    if (source) return { key: source.key, attempt: source.attemptNumber };
    if (this.#options.isBodyMuted()) return undefined;
    return ++this.#bodyCalls > this.#options.storedCount ? { said: this.#bodyCalls } : undefined;
  }

  #packData(data: unknown): Packed | undefined {
    if (data === undefined) return undefined;
    const { host } = this.#options;
    try {
      const packed = pack(toStorable(data, { mapStack: host.mapStack?.bind(host) }).copy);
      if (!exceeds(packed, limits.logLineBytes)) return packed;
      return pack(overLimit("The data of this line", byteLength(packed), limits.logLineBytes, "bytes"));
    } catch (error) {
      return pack(String(error));
    }
  }
}

function truncate(message: string): string {
  if (!exceeds(message, limits.logLineBytes)) return message;
  const note = `… [${overLimit("This line", byteLength(message), limits.logLineBytes, "bytes")}]`;
  const room = new Uint8Array(limits.logLineBytes - byteLength(note));
  return message.slice(0, new TextEncoder().encodeInto(message, room).read) + note;
}
