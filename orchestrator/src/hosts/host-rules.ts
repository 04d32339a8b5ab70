import { backoffMs } from "@stepwell/sdk/wire";
import { type Actor, type ActorContext, type ActorKinds, MAX_STORED_LENGTH } from "../actors/actor.ts";

// The parts of the `ActorContext` contract that both hosts implement alike.

export function instantiate(kinds: ActorKinds, kind: string, context: ActorContext): Actor {
  const create = Object.hasOwn(kinds, kind) ? kinds[kind] : undefined;
  if (!create) throw new Error(`There is no actor of kind ${JSON.stringify(kind)}`);
  return create(context);
}

/** How long to wait after an actor's alarm has thrown `failures` times in a row. */
export function alarmRetryMs(failures: number): number {
  return backoffMs({ initialMs: 1_000, maxDelayMs: 300_000 }, failures);
}

export function checkLength(key: string, value: string): void {
  if (value.length <= MAX_STORED_LENGTH) return;
  throw new RangeError(
    `The value for ${JSON.stringify(key)} has ${value.length} characters, and a host stores at most ${MAX_STORED_LENGTH}`,
  );
}
