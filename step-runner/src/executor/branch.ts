import type { LogLevel } from "@stepwell/sdk/wire";
import { addressOf, derive, itemPrefix, keyOf, type OperationKind } from "@stepwell/sdk/wire";
import type { Place } from "./executor-host.ts";
import type { Voice } from "./voice.ts";

/**
 * The body, or one item of a `ctx.parallel`. Each counts its own names and draws its own random numbers, so that the
 * order in which items happen to run changes neither.
 */
export class Branch implements Place {
  readonly body: Voice;
  /** The time of the latest result that it was given. */
  now: number;
  readonly #seed: string;
  readonly #prefix: string;
  readonly #occurrences = new Map<string, number>();
  #fanOuts = 0;
  #draws = 0;

  constructor(voice: Voice, seed: string, now: number, prefix = "") {
    this.body = voice;
    this.now = now;
    this.#seed = seed;
    this.#prefix = prefix;
  }

  log(level: LogLevel, message: string, data?: unknown): void {
    this.body.log(undefined, level, message, data);
  }

  /** The key of the next operation of this kind and name. */
  nextKey(kind: OperationKind, name: string): string {
    const counted = `${kind}:${name}`;
    const occurrence = (this.#occurrences.get(counted) ?? 0) + 1;
    this.#occurrences.set(counted, occurrence);
    return keyOf(kind, this.#prefix + addressOf(name, occurrence));
  }

  /** Begins a `ctx.parallel`, and gives the maker of its items' branches. */
  fanOut(): (index: number, now: number) => Branch {
    const call = ++this.#fanOuts;
    return (index, now) => new Branch(this.body, this.#seed, now, this.#prefix + itemPrefix(call, index));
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
    return derive(this.#seed, "random", this.#prefix, ++this.#draws);
  }
}
