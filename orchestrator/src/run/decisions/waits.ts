import { byteLength, limits, overLimit } from "@stepwell/sdk/values";
import { derive, type OperationSpec, type Outcome, Refusal } from "@stepwell/sdk/wire";
import { environmentAddress } from "../../contracts/actor-addresses.ts";
import { outgoingCall } from "../../contracts/actor-calls.ts";
import { type EventOffer, positionAt, type SubscribeResult, type WaitRequest } from "../../contracts/events.ts";
import { canonicalJson, matcherOf } from "../../contracts/match.ts";
import type { Message } from "../../contracts/run.ts";
import { type InboxMessage, isWait, type OpenWait } from "../state.ts";
import type { Decision } from "./decision.ts";
import { chargeValue } from "./failures.ts";

type WaitSpec = Extract<OperationSpec, { kind: OpenWait["kind"] }>;

export function startWait(decision: Decision, key: string, spec: WaitSpec, lateMs: number | undefined): void {
  const { kind } = spec;
  const until = spec.until ?? (spec.timeoutMs === undefined ? undefined : decision.timeAfter(spec.timeoutMs));
  const { name, continues } = spec.kind === "sleep" ? { name: "", continues: undefined } : spec;
  const match = spec.kind === "event" ? spec.match : undefined;
  const tokenId = kind === "token" ? name : undefined;
  const seq = decision.record({ type: "start", key, kind, lateMs, until, match, continues, tokenId });
  openWait(decision, { key, kind, seq, until, name, match, continues });
}

/** Gives a wait the oldest unread message that fits, or leaves it open. */
export function openWait(decision: Decision, wait: OpenWait): void {
  for (const message of decision.state.inbox.values()) {
    if (!message.takenBy && isFor(wait, message) && matcherOf(message.payload)(wait.match)) {
      take(decision, wait, message);
      return;
    }
  }
  if (wait.kind === "event") subscribe(decision, wait);
  else decision.saveOperation(wait);
}

export function closeWait(decision: Decision, wait: OpenWait, outcome: Outcome): void {
  unsubscribe(decision, wait);
  decision.settle(wait, outcome);
}

/** The body cancelled a wait before it had its result. A message that was on its way to it is unread again. */
export function cancelWait(decision: Decision, key: string): void {
  const wait = decision.state.operations.get(key);
  if (isWait(wait)) closeWait(decision, wait, { status: "cancelled" });
  for (const message of decision.state.inbox.values()) {
    if (message.takenBy !== key) continue;
    message.takenBy = undefined;
    deliver(decision, message);
  }
}

/** Deletes the messages that waits have taken. The body has seen every result, so no cancel can return them. */
export function forgetReadMessages({ state }: Decision): void {
  for (const [id, message] of state.inbox.entries()) if (message.takenBy) state.inbox.delete(id);
}

/** Handles a message sent to this run. Refuses before it changes anything. */
export function receiveMessage(decision: Decision, { channel, name, payload }: Message): void {
  const { head, origin, state } = decision;
  if (head.ended)
    throw new Refusal("conflict", `The run "${origin.runId}" is ${head.status}, so it takes no more messages.`);

  const unread = [...state.inbox.values()].filter((message) => !message.takenBy);
  const bytes = unread.reduce((sum, message) => sum + message.payload.length, byteLength(payload));
  checkInbox(unread.length + 1, limits.unreadMessages, "messages");
  checkInbox(bytes, limits.unreadMessageBytes, "bytes");
  const refused = chargeValue(decision, payload, "The payload");
  if (refused) throw new Refusal("too_large", refused.error.message);
  addMessage(decision, { channel, name, payload });
}

function checkInbox(size: number, limit: number, unit: string): void {
  if (size <= limit) return;
  const problem = overLimit("The run's inbox", size, limit, unit);
  throw new Refusal("quota_exceeded", `${problem} Send it again once the run has read some.`);
}

export function addMessage(decision: Decision, message: Message): void {
  deliver(decision, { ...message, seq: ++decision.head.seq });
}

/** Gives a message to the oldest open wait that it fits, or keeps it. */
function deliver(decision: Decision, message: InboxMessage): void {
  decision.state.inbox.set(String(message.seq), message);
  if (decision.head.stop) return;
  const matches = matcherOf(message.payload);
  const fitting = [...decision.state.operations.values()]
    .filter(isWait)
    .filter((wait) => isFor(wait, message) && matches(wait.match));
  // A wait that continues after an invalid payload was the oldest then, and keeps its place.
  const wait = fitting.find(({ continues }) => continues) ?? fitting[0];
  if (wait) take(decision, wait, message);
}

function isFor(wait: OpenWait, message: InboxMessage): boolean {
  return wait.kind === message.channel && wait.name === message.name;
}

function take(decision: Decision, wait: OpenWait, message: InboxMessage): void {
  message.takenBy = wait.key;
  decision.state.inbox.set(String(message.seq), message);
  closeWait(decision, wait, { status: "ok", value: message.payload });
}

/** The key under which waits with the same event type and match share a cursor. */
function filterOf({ name, match }: OpenWait): string {
  return derive(name, canonicalJson(match ?? {}));
}

/** Asks the events coordinator for the next matching event, whether it is kept already or comes later. */
function subscribe(decision: Decision, wait: OpenWait): void {
  const { scope, createdAt, eventsAfter } = decision.origin;
  const position = decision.state.cursors.get(filterOf(wait)) ?? eventsAfter;
  const from = position === undefined ? { after: positionAt(createdAt) - 1, since: createdAt } : { after: position };
  const subscription = { ...requestAbout(decision, wait), eventType: wait.name, match: wait.match, ...from };
  wait.subscription = "asked";
  decision.saveOperation(wait);
  decision.enqueue(outgoingCall(environmentAddress("events", scope), "subscribe", subscription, wait.key));
}

export function unsubscribe(decision: Decision, wait: OpenWait): void {
  if (!wait.subscription) return;
  decision.enqueue(
    outgoingCall(environmentAddress("events", decision.origin.scope), "unsubscribe", requestAbout(decision, wait)),
  );
}

function requestAbout({ head, origin, now }: Decision, { key }: OpenWait): WaitRequest {
  // Starting from the time keeps the number rising if the run is deleted and its id is reused.
  head.asked = Math.max((head.asked ?? 0) + 1, positionAt(now));
  return { runId: origin.runId, key, number: head.asked };
}

/** Handles the events coordinator's answer to `subscribe`. */
export function onSubscribed(decision: Decision, key: string, answer: SubscribeResult): void {
  const wait = decision.state.operations.get(key);
  if (!isWait(wait) || answer.state === "offered") return;
  decision.state.cursors.set(filterOf(wait), answer.searched);
  if (answer.state === "searching") {
    subscribe(decision, wait);
  } else {
    wait.subscription = "open";
    decision.saveOperation(wait);
  }
}

/** Handles an event from the events coordinator. The offer ends the subscription, and the event becomes a message. */
export function receiveOffer(decision: Decision, { number, key, eventType, position, payload }: EventOffer): void {
  const { head, state } = decision;
  if (head.ended || number <= (head.offered ?? 0)) return;
  head.offered = number;
  const wait = state.operations.get(key);
  if (isWait(wait)) {
    state.cursors.set(filterOf(wait), position);
    // An unanswered `subscribe` may be sent again and subscribe anew, so closing an "asked" wait must still
    // unsubscribe.
    if (wait.subscription === "open") wait.subscription = undefined;
  }
  if (payload !== undefined) {
    head.valueBytes += byteLength(payload);
    addMessage(decision, { channel: "event", name: eventType, payload });
  }
  if (isWait(wait) && state.operations.get(key) && !head.stop) subscribe(decision, wait);
}
