import type { ExecutorHost } from "./host.ts";
import { CREDIT_BYTES, type ReportGate } from "./report-gate.ts";

export interface WritePacerOptions {
  host: ExecutorHost;
  gate: ReportGate;
  /** Resolves after `ready`, in a turn of its own and before the body gets another outcome. */
  pauseBody(ready: Promise<void>): Promise<void>;
}

interface Writer {
  readonly isReportedOrAbandoned: boolean;
}

const READY = Promise.resolve();

/** Makes the promises of `stream().write()`. None rejects, and none outlasts its attempt or its execution. */
export class WritePacer {
  readonly #options: WritePacerOptions;
  /** One promise for each attempt that waits, however often it writes. `undefined` stands for the body. */
  readonly #waiting = new Map<Writer | undefined, { promise: Promise<void>; resolve(): void }>();
  readonly #haveWaited = new WeakSet<Writer>();
  #bodyBytes = 0;
  #isClosed = false;

  constructor(options: WritePacerOptions) {
    this.#options = options;
  }

  afterStepWrite(attempt: Writer): Promise<void> {
    if (this.#isClosed || attempt.isReportedOrAbandoned) return this.#nextTurn();
    if (this.#options.gate.hasRoom) return READY;
    this.#haveWaited.add(attempt);
    return this.#room(attempt);
  }

  /**
   * Whether there is room differs on replay, and must not change the order of the body's work. So the body pauses at
   * writes that its own bytes pick, with or without room, and the journal waits meanwhile.
   */
  afterBodyWrite(bytes: number): Promise<void> {
    if (this.#isClosed) return this.#nextTurn();
    this.#bodyBytes += bytes;
    if (this.#bodyBytes < CREDIT_BYTES) return READY;
    this.#bodyBytes = 0;
    return this.#options.pauseBody(this.#options.gate.hasRoom ? READY : this.#room(undefined));
  }

  hasWaited(attempt: Writer): boolean {
    return this.#haveWaited.has(attempt);
  }

  releaseEndedAttempts(): void {
    for (const [attempt, { resolve }] of this.#waiting) if (attempt?.isReportedOrAbandoned) resolve();
  }

  close(): void {
    this.#isClosed = true;
    for (const { resolve } of this.#waiting.values()) resolve();
  }

  #room(writer: Writer | undefined): Promise<void> {
    const known = this.#waiting.get(writer);
    if (known) return known.promise;
    let resolve = (): void => {};
    const promise = new Promise<void>((settle) => {
      resolve = (): void => {
        this.#waiting.delete(writer);
        settle();
      };
    });
    this.#waiting.set(writer, { promise, resolve });
    this.#options.gate.whenRoom(resolve);
    return promise;
  }

  /** A loop that goes on writing to nobody must not block its process. */
  #nextTurn(): Promise<void> {
    return new Promise((resolve) => this.#options.host.nextTurn(resolve));
  }
}
