import type { ActorContext } from "../actors/actor.ts";
import { callActor } from "../actors/calls.ts";
import type { Address, FlowKind } from "../contracts/actor-addresses.ts";
import type { OutgoingCall } from "../contracts/actor-calls.ts";
import { positionAt, type Subscription } from "../contracts/events.ts";
import type { AdmissionRequest } from "../contracts/flow.ts";

type Receiver = Address<"events" | FlowKind>;

/** A measurement that could hide a larger difference between the clocks is repeated. */
const CLOSE_ENOUGH_MS = 10;
const MAX_MEASUREMENTS = 3;

/**
 * Converts the times in a run's outgoing call to the receiver's clock, as the receiver compares them with its own times
 * or with other runs'. A stored call is untyped, so its method decides the casts.
 */
export function toReceiverClock(context: ActorContext, call: OutgoingCall): OutgoingCall | Promise<OutgoingCall> {
  if (context.clock.isShared) return call;
  if (call.method === "enter") {
    const request = call.argument as AdmissionRequest;
    // The smallest correction that fits the measurement, which is none for clocks that agree.
    return measureOffset(context, call.to as Receiver).then(({ leastMs, mostMs }) => ({
      ...call,
      argument: { ...request, arrivedAt: request.arrivedAt + Math.min(Math.max(0, leastMs), mostMs) },
    }));
  }
  if (call.method !== "subscribe") return call;
  const subscription = call.argument as Subscription;
  const { since } = subscription;
  if (since === undefined) return call;
  return eventClockOffset(context, call.to as Receiver).then((offsetMs) => ({
    ...call,
    argument: { ...subscription, after: positionAt(since + offsetMs) - 1 },
  }));
}

/**
 * Clocks that may agree are taken to, or a slow call would show a run the events from before its creation. For clocks
 * that differ it gives the least offset, as missing an event is worse than receiving one that is a moment too old.
 */
async function eventClockOffset(context: ActorContext, events: Receiver): Promise<number> {
  for (let tries = 1; ; tries++) {
    const { leastMs, mostMs } = await measureOffset(context, events);
    if (leastMs > 0 || mostMs < 0) return leastMs;
    // An event can be missed only if the receiver's clock is behind, which `leastMs` bounds.
    if (leastMs >= -CLOSE_ENOUGH_MS || tries >= MAX_MEASUREMENTS) return 0;
  }
}

/** Bounds on how far another actor's clock is ahead. That clock was read at some moment of the round trip. */
async function measureOffset(
  { clock, call }: ActorContext,
  other: Receiver,
): Promise<{ leastMs: number; mostMs: number }> {
  const askedAt = clock.now();
  const time = await callActor(call, other, "time", {});
  return { leastMs: time - clock.now(), mostMs: time - askedAt };
}
