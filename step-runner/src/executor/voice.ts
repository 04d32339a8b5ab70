import { byteLength, exceeds, limits, overLimit, type Packed, pack } from "@stepwell/sdk/values";
import type { LogLevel, Report } from "@stepwell/sdk/wire";
import { derive, MAX_RUN_WARNINGS } from "@stepwell/sdk/wire";
import type { ExecutorHost } from "./executor-host.ts";
import type { Mistake } from "./option-mistakes.ts";
import { checkName } from "./options.ts";
import { toStorable } from "./storable.ts";

/** The attempt that speaks, or `undefined` for the body. */
export type Speaker = { key: string; attempt: number } | undefined;

export interface VoiceOptions {
  host: ExecutorHost;
  report(report: Report): void;
  /** How many of the body's calls earlier executions have stored. */
  alreadySaid: number;
  /** Whether what the body says now is to be dropped and not even counted. */
  isMuted(): boolean;
}

const PROGRESS_INTERVAL_MS = 100;

/** An execution's logs, progress and streams. The body's calls are numbered, so that replay repeats none of them. */
export class Voice {
  readonly #options: VoiceOptions;
  readonly #warned = new Set<string>();
  #said = 0;
  #lines = 0;
  #progress: Report | undefined;
  #progressSentAt = 0;
  #progressTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: VoiceOptions) {
    this.#options = options;
  }

  log(speaker: Speaker, level: LogLevel, message: string, data?: unknown): void {
    const origin = this.#origin(speaker);
    // One line past the limit still goes out: it makes the engine say that the log is cut.
    if (!origin || ++this.#lines > limits.logLines + 1) return;
    this.#options.report({ type: "log", ...origin, level, message: cut(String(message)), data: this.#packData(data) });
  }

  /**
   * Logs the mistakes in a call of `subject`, each once in a run. They take no number: a run may have been stored by
   * an executor that did not warn, and the body's own lines must keep theirs.
   */
  warn(speaker: Speaker, subject: string, mistakes: Mistake[]): void {
    if (!speaker && this.#options.isMuted()) return;
    for (const { topic, explain } of mistakes) {
      if (this.#warned.has(topic) || this.#warned.size >= MAX_RUN_WARNINGS) continue;
      this.#warned.add(topic);
      const origin = speaker && { key: speaker.key, attempt: speaker.attempt };
      const message = cut(`In ${subject}: ${explain()}`);
      this.#options.report({ type: "log", ...origin, level: "warn", message, once: derive(topic).slice(0, 8) });
    }
  }

  progress(speaker: Speaker, current: number, total?: number, message?: string): void {
    if (!Number.isFinite(current) || (total !== undefined && !Number.isFinite(total))) {
      throw new TypeError(`progress(${current}, ${total}) needs finite numbers.`);
    }
    const origin = this.#origin(speaker);
    if (!origin) return;
    const text = message === undefined ? undefined : String(message).slice(0, 1024);
    this.#progress = { type: "progress", ...origin, progress: { current, total, message: text } };
    // The clock is asked as well as the timer, which cannot fire inside a synchronous loop.
    const dueInMs = this.#progressSentAt + PROGRESS_INTERVAL_MS - Date.now();
    if (dueInMs <= 0) this.flush();
    else this.#progressTimer ??= setTimeout(() => this.flush(), dueInMs);
  }

  chunk(speaker: Speaker, name: string, chunk: unknown): void {
    const value = pack(chunk, `A chunk of the stream "${checkName(name, "A stream's name")}"`);
    const origin = this.#origin(speaker);
    if (origin) this.#options.report({ type: "chunk", ...origin, name, value });
  }

  /** Sends progress that is being held back. Call it before a report that it should precede. */
  flush(): void {
    if (!this.#progress) return;
    clearTimeout(this.#progressTimer);
    this.#options.report(this.#progress);
    this.#progress = undefined;
    this.#progressTimer = undefined;
    this.#progressSentAt = Date.now();
  }

  #origin(speaker: Speaker): Speaker | { said: number } {
    if (speaker) return { key: speaker.key, attempt: speaker.attempt };
    if (this.#options.isMuted()) return undefined;
    return ++this.#said > this.#options.alreadySaid ? { said: this.#said } : undefined;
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

function cut(message: string): string {
  if (!exceeds(message, limits.logLineBytes)) return message;
  const note = `… [${overLimit("This line", byteLength(message), limits.logLineBytes, "bytes")}]`;
  const room = new Uint8Array(limits.logLineBytes - byteLength(note));
  return message.slice(0, new TextEncoder().encodeInto(message, room).read) + note;
}
