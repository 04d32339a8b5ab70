import type { Actor, ActorContext, ActorKinds } from "../actors/actor.ts";

export function instantiate(kinds: ActorKinds, kind: string, context: ActorContext): Actor {
  const create = Object.hasOwn(kinds, kind) ? kinds[kind] : undefined;
  if (!create) throw new Error(`There is no actor of kind ${JSON.stringify(kind)}`);
  return create(context);
}

/** How long to wait after an actor's alarm has thrown `failures` times in a row. */
export function alarmRetryMs(failures: number): number {
  return Math.min(500 * 2 ** failures, 300_000);
}
