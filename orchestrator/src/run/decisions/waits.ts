import { byteLength, limits, overLimit, type Packed } from "@stepwell/sdk/values";
import { derive, type OperationSpec, type Outcome, Refusal } from "@stepwell/sdk/wire";
import { environmentAddress } from "../../addresses.ts";
import type { Offer, Subscribed, WaitRequest } from "../../coordinators/events/api.ts";
import { positionAt } from "../../coordinators/events/api.ts";
import { letter } from "../../letters.ts";
import { canonical, matcherOf } from "../../match.ts";
import { isWait, type Message, type OpenWait } from "../state.ts";
import { admitValue } from "./failures.ts";
import type { Turn } from "./turn.ts";

type WaitSpec = Extract<OperationSpec, { kind: OpenWait["kind"] }>;

export function startWait(turn: Turn, key: string, spec: WaitSpec, lateMs: number | undefined): void {
  const { kind } = spec;
  const until = spec.until ?? (spec.timeoutMs === undefined ? undefined : turn.after(spec.timeoutMs));
  const { name, continues } = spec.kind === "sleep" ? { name: "", continues: undefined } : spec;
  const match = spec.kind === "event" ? spec.match : undefined;
  const seq = turn.record({
    type: "start",
    key,
    kind,
    lateMs,
    until,
    match,
    continues,
    tokenId: kind === "token" ? name : undefined,
  });
  openWait(turn, { key, kind, seq, until, name, match, continues });
}

/** Gives a wait the oldest unread message that fits, or leaves it open. */
export function openWait(turn: Turn, wait: OpenWait): void {
  for (const message of turn.state.inbox.values()) {
    if (!message.takenBy && isFor(wait, message) && matcherOf(message.payload)(wait.match)) {
      take(turn, wait, message);
      return;
    }
  }
  if (wait.kind === "event") subscribe(turn, wait);
  else turn.keep(wait);
}

export function closeWait(turn: Turn, wait: OpenWait, outcome: Outcome): void {
  unsubscribe(turn, wait);
  turn.settle(wait, outcome);
}

/** The body cancelled a wait before it had its result. A message that was on its way to it is unread again. */
export function cancelWait(turn: Turn, key: string): void {
  const wait = turn.state.operations.get(key);
  if (isWait(wait)) closeWait(turn, wait, { status: "cancelled" });
  for (const message of turn.state.inbox.values()) {
    if (message.takenBy !== key) continue;
    message.takenBy = undefined;
    deliver(turn, message);
  }
}

/** The body has had every result so far, so no message can come back. */
export function forgetReadMessages({ state }: Turn): void {
  for (const [id, message] of state.inbox.entries()) if (message.takenBy) state.inbox.delete(id);
}

/** An event, signal or token sent to this run. Refuses before it changes anything. */
export function receiveMessage(turn: Turn, { channel, name, payload }: Omit<Message, "seq">): void {
  const { head, origin, state } = turn;
  if (head.ended)
    throw new Refusal("conflict", `The run "${origin.runId}" is ${head.status}, so it takes no more messages.`);

  const unread = [...state.inbox.values()].filter((message) => !message.takenBy);
  const bytes = unread.reduce((sum, message) => sum + message.payload.length, byteLength(payload));
  const fix = "Send it again once the run has read some.";
  if (unread.length >= limits.unreadMessages) {
    throw new Refusal(
      "quota_exceeded",
      `${overLimit("The run's inbox", unread.length + 1, limits.unreadMessages, "messages")} ${fix}`,
    );
  }
  if (bytes > limits.unreadMessageBytes) {
    throw new Refusal(
      "quota_exceeded",
      `${overLimit("The run's inbox", bytes, limits.unreadMessageBytes, "bytes")} ${fix}`,
    );
  }
  const refused = admitValue(turn, payload, "The payload");
  if (refused) throw new Refusal("too_large", refused.error.message);
  addMessage(turn, { channel, name, payload });
}

export function addMessage(turn: Turn, message: { channel: Message["channel"]; name: string; payload: Packed }): void {
  deliver(turn, { ...message, seq: ++turn.head.seq });
}

/** Gives a message to the oldest open wait that it fits, or keeps it. */
function deliver(turn: Turn, message: Message): void {
  turn.state.inbox.set(String(message.seq), message);
  if (turn.head.stop) return;
  const matches = matcherOf(message.payload);
  const fitting = [...turn.state.operations.values()]
    .filter(isWait)
    .filter((wait) => isFor(wait, message) && matches(wait.match));
  // A wait that a bad payload left open was the oldest then, and keeps its place.
  const wait = fitting.find(({ continues }) => continues) ?? fitting[0];
  if (wait) take(turn, wait, message);
}

function isFor(wait: OpenWait, message: Message): boolean {
  return wait.kind === message.channel && wait.name === message.name;
}

function take(turn: Turn, wait: OpenWait, message: Message): void {
  message.takenBy = wait.key;
  turn.state.inbox.set(String(message.seq), message);
  closeWait(turn, wait, { status: "ok", value: message.payload });
}

function filterOf({ name, match }: OpenWait): string {
  return derive(name, canonical(match ?? {}));
}

/** Asks the environment for the next event that fits, now or when it comes. */
function subscribe(turn: Turn, wait: OpenWait): void {
  const { scope, createdAt, eventsAfter } = turn.origin;
  const position = turn.state.cursors.get(filterOf(wait)) ?? eventsAfter;
  const from = position === undefined ? { after: positionAt(createdAt) - 1, since: createdAt } : { after: position };
  const subscription = { ...requestAbout(turn, wait), eventType: wait.name, match: wait.match, ...from };
  wait.subscription = "asked";
  turn.keep(wait);
  turn.post(letter(environmentAddress("events", scope), "subscribe", subscription, wait.key));
}

export function unsubscribe(turn: Turn, wait: OpenWait): void {
  if (!wait.subscription) return;
  turn.post(letter(environmentAddress("events", turn.origin.scope), "unsubscribe", requestAbout(turn, wait)));
}

function requestAbout({ head, origin, now }: Turn, { key }: OpenWait): WaitRequest {
  // Starting from the time keeps it rising if the run is deleted and its id used again.
  head.asked = Math.max((head.asked ?? 0) + 1, positionAt(now));
  return { runId: origin.runId, key, number: head.asked };
}

/** The environment's answer to a subscription. */
export function subscribed(turn: Turn, key: string, answer: Subscribed): void {
  const wait = turn.state.operations.get(key);
  if (!isWait(wait) || answer.state === "offered") return;
  turn.state.cursors.set(filterOf(wait), answer.searched);
  if (answer.state === "searching") {
    subscribe(turn, wait);
  } else {
    wait.subscription = "open";
    turn.keep(wait);
  }
}

/** The environment hands over an event, which ends the subscription. From here on it is a message like any other. */
export function receiveOffer(turn: Turn, { number, key, eventType, position, payload }: Offer): void {
  const { head, state } = turn;
  if (head.ended || number <= (head.offered ?? 0)) return;
  head.offered = number;
  const wait = state.operations.get(key);
  if (isWait(wait)) {
    state.cursors.set(filterOf(wait), position);
    // While it is "asked", the request may be sent again and subscribe anew, so closing the wait must still undo it.
    if (wait.subscription === "open") wait.subscription = undefined;
  }
  if (payload !== undefined) {
    head.valueBytes += payload.length;
    addMessage(turn, { channel: "event", name: eventType, payload });
  }
  if (isWait(wait) && state.operations.get(key) && !head.stop) subscribe(turn, wait);
}
