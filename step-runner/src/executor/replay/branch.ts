import type { LogLevel } from "@stepwell/sdk/wire";
import { addressOf, derive, itemPrefix, keyOf, type OperationKind } from "@stepwell/sdk/wire";
import type { Caller } from "../host.ts";
import type { RunLogger } from "../run-logger.ts";

/**
 * The body, or one item of a `ctx.parallel`. Each counts its own names and draws its own random numbers, so that the
 * order in which items happen to run changes neither.
 */
export class Branch implements Caller {
  readonly body: object;
  readonly logger: RunLogger;
  /** `ctx.now()`: the time of the latest outcome that the branch was given. */
  now: number;
  readonly #randomSeed: string;
  readonly #addressPrefix: string;
  readonly #occurrences = new Map<string, number>();
  #parallelCalls = 0;
  #randomDraws = 0;

  constructor(logger: RunLogger, randomSeed: string, now: number, addressPrefix = "", body: object = {}) {
    this.body = body;
    this.logger = logger;
    this.now = now;
    this.#randomSeed = randomSeed;
    this.#addressPrefix = addressPrefix;
  }

  log(level: LogLevel, message: string, data?: unknown): void {
    this.logger.log(undefined, level, message, data);
  }

  /** The key of the next operation of this kind and name. */
  nextKey(kind: OperationKind, name: string): string {
    const counted = `${kind}:${name}`;
    const occurrence = (this.#occurrences.get(counted) ?? 0) + 1;
    this.#occurrences.set(counted, occurrence);
    return keyOf(kind, this.#addressPrefix + addressOf(name, occurrence));
  }

  /** Begins a `ctx.parallel`, and returns a function that makes each item's branch. */
  beginParallel(): (index: number, now: number) => Branch {
    const call = ++this.#parallelCalls;
    return (index, now) =>
      new Branch(this.logger, this.#randomSeed, now, this.#addressPrefix + itemPrefix(call, index), this.body);
  }

  random(): number {
    return Number.parseInt(this.#draw().slice(0, 13), 16) / 2 ** 52;
  }

  randomUUID(): string {
    const hex = this.#draw();
    const variant = "89ab".charAt(Number.parseInt(hex.charAt(16), 16) % 4);
    return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20)}`;
  }

  #draw(): string {
    return derive(this.#randomSeed, "random", this.#addressPrefix, ++this.#randomDraws);
  }
}
