import { keyOf, type Outcome } from "@stepwell/sdk/wire";
import { ACTOR_FORMAT } from "../actors/records.ts";
import { environmentAddress, gateAddress, runAddress, runIdOf, scopeOf } from "../addresses.ts";
import { positionAt } from "../coordinators/events/api.ts";
import { type Letter, letter } from "../letters.ts";
import { initialState } from "./decisions/decide.ts";
import { cancellation } from "./decisions/ending.ts";
import type { RunState, StartRequest } from "./state.ts";
import type { Remains } from "./store.ts";

/**
 * Makes a bare run to be deleted in place of a damaged one, and the letters that free what that one may have held.
 * Every receiver is idempotent, so where the remains leave a doubt the letter is sent.
 */
export function salvage(actorName: string, remains: Remains, now: number): { state: RunState; letters: Letter[] } {
  const { origin, head, result, ties } = remains;
  const [scope, runId] = [scopeOf(actorName), runIdOf(actorName)];
  const { workflowId = "", version = "", source = { type: "api" } as const, createdAt = now } = origin ?? {};
  const request = { scope, runId, workflowId, version, source, policy: {}, input: "", alias: ties.alias };
  const state = initialState(request, createdAt, {
    format: ACTOR_FORMAT,
    seed: "",
    tokenSecret: "",
    executionPrefix: "",
  });
  // Both numbers start from the time, so the next millisecond is past any that a lost head gave out.
  const asked = head ? (head.asked ?? 0) : positionAt(now + 1);
  state.head.revision = head?.revision ?? (now + 1) * 100;
  state.head.isStandIn = true;

  const letters: Letter[] = [
    ...gatesOf(remains).map((gate) => letter(gate, "leave", { runId })),
    ...eventWaitsOf(remains).map((key, index) =>
      letter(environmentAddress("events", scope), "unsubscribe", { runId, key, number: asked + index + 1 }),
    ),
    ...attachedChildrenOf(remains).map((child) =>
      letter(runAddress(scope, child), "cancel", { reason: "Its parent was deleted." }),
    ),
  ];
  if (ties.notify) {
    const { to, key } = ties.notify;
    const ending = result ?? cancellation("deleted", "The run was damaged, and has been deleted.");
    const outcome: Outcome = ending.error ? { status: "error", ...ending } : { status: "ok", value: ending.output };
    letters.push(letter(to, "ended", { key, runId, outcome: to.kind === "run" ? outcome : { status: "cancelled" } }));
  }
  return { state, letters };
}

/** A run of release 0.1.0 may have no spare copy of its gates. Its origin gives those whose key was not computed. */
function gatesOf({ origin, ties }: Remains): Remains["ties"]["gates"] {
  if (!origin || ties.gates.length > 0) return ties.gates;
  const { scope, workflowId, policy, concurrencyKey } = origin;
  const gates: Remains["ties"]["gates"] = [];
  if (policy.concurrency || concurrencyKey !== undefined)
    gates.push(gateAddress("slots", scope, workflowId, concurrencyKey ?? ""));
  for (const kind of ["throttle", "debounce"] as const)
    if (policy[kind]) gates.push(gateAddress(kind, scope, workflowId, ""));
  return gates;
}

/** A lost letter may have closed any wait that the run ever had. */
function eventWaitsOf({ operations, starts, hasLostLetters }: Remains): string[] {
  const keys = new Set([...operations.keys(), ...(hasLostLetters ? starts.keys() : [])]);
  return [...keys].filter((key) => key.startsWith(keyOf("event", "")));
}

function attachedChildrenOf({ operations, starts, letters }: Remains): string[] {
  // A detached child is open only while the letter that creates it is owed.
  const isDetached = (key: string): boolean =>
    letters.some(
      ({ method, about, argument }) => method === "create" && about === key && !(argument as StartRequest).notify,
    );
  return [...operations].flatMap(([key, operation]) => {
    if (operation) return operation.kind === "child" && !operation.detach ? [operation.runId] : [];
    const runId = starts.get(key)?.childRunId;
    return runId === undefined || isDetached(key) ? [] : [runId];
  });
}
