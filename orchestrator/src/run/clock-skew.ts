import type { ActorContext } from "../actors/actor.ts";
import { ask } from "../actors/calls.ts";
import type { Address } from "../addresses.ts";
import { positionAt, type Subscription } from "../coordinators/events/api.ts";
import type { Entrant } from "../coordinators/flow/api.ts";
import type { Letter } from "../letters.ts";

type Receiver = Address<"events" | "slots" | "throttle" | "debounce">;

/**
 * Puts the times in a run's letter on the receiver's clock, as the receiver compares them with its own or with other
 * runs'. A stored letter has lost its types; its method gives them.
 */
export function onReceiversClock(context: ActorContext, letter: Letter): Letter | Promise<Letter> {
  if (context.clock.isShared) return letter;
  if (letter.method === "enter") {
    const entrant = letter.argument as Entrant;
    // The smallest correction that fits the measurement, which is none for clocks that agree.
    return measureOffset(context, letter.to as Receiver).then(({ leastMs, mostMs }) => ({
      ...letter,
      argument: { ...entrant, arrivedAt: entrant.arrivedAt + Math.min(Math.max(0, leastMs), mostMs) },
    }));
  }
  if (letter.method !== "subscribe") return letter;
  const subscription = letter.argument as Subscription;
  const { since } = subscription;
  if (since === undefined) return letter;
  // The earliest that the time can have been, as a lost event is worse than one that is a moment too old.
  return measureOffset(context, letter.to as Receiver).then(({ leastMs }) => ({
    ...letter,
    argument: { ...subscription, after: positionAt(since + leastMs) - 1 },
  }));
}

/** How far another actor's clock is ahead. It was read at some moment of the round trip, which gives two bounds. */
async function measureOffset(
  { clock, call }: ActorContext,
  other: Receiver,
): Promise<{ leastMs: number; mostMs: number }> {
  const askedAt = clock.now();
  const time = await ask(call, other, "time", {});
  return { leastMs: time - clock.now(), mostMs: time - askedAt };
}
