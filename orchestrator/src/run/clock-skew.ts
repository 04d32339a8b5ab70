import type { ActorContext } from "../actors/actor.ts";
import { callActor } from "../actors/calls.ts";
import type { Address, FlowKind } from "../contracts/actor-addresses.ts";
import type { OutgoingCall } from "../contracts/actor-calls.ts";
import { positionAt, type Subscription } from "../contracts/events.ts";
import type { AdmissionRequest } from "../contracts/flow.ts";

type Receiver = Address<"events" | FlowKind>;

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
  // Takes the earliest possible time, as missing an event is worse than receiving one that is a moment too old.
  return measureOffset(context, call.to as Receiver).then(({ leastMs }) => ({
    ...call,
    argument: { ...subscription, after: positionAt(since + leastMs) - 1 },
  }));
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
