import { keyOf } from "@stepwell/sdk/wire";
import { ACTOR_FORMAT } from "../actors/records.ts";
import {
  environmentAddress,
  type FlowAddress,
  flowAddress,
  runAddress,
  runIdOf,
  scopeOf,
} from "../contracts/actor-addresses.ts";
import { type OutgoingCall, outgoingCall } from "../contracts/actor-calls.ts";
import { positionAt } from "../contracts/events.ts";
import type { StartRequest } from "../contracts/run.ts";
import { endedCall } from "./decisions/ending.ts";
import { cancellation } from "./decisions/failures.ts";
import { initialState } from "./initial-state.ts";
import type { RunState } from "./state.ts";
import type { DamagedRun } from "./store.ts";

/**
 * Makes a stand-in run to delete in place of a damaged run, and the calls that free what the damaged run may have held.
 * Every receiver is idempotent, so a call is sent wherever the readable records leave a doubt.
 */
export function salvage(
  actorName: string,
  damaged: DamagedRun,
  now: number,
): { state: RunState; calls: OutgoingCall[] } {
  const { origin, head, result, dependents } = damaged;
  const [scope, runId] = [scopeOf(actorName), runIdOf(actorName)];
  const { workflowId = "", version = "", source = { type: "api" } as const, createdAt = now } = origin ?? {};
  const request = { scope, runId, workflowId, version, source, policy: {}, input: "", alias: dependents.alias };
  const state = initialState(request, createdAt, {
    format: ACTOR_FORMAT,
    seed: "",
    tokenSecret: "",
    executionPrefix: "",
  });
  // Both counters start from the time, so the next millisecond is past any number that a lost head gave out.
  const asked = head ? (head.asked ?? 0) : positionAt(now + 1);
  state.head.revision = head?.revision ?? (now + 1) * 100;
  state.head.isStandIn = true;

  const calls: OutgoingCall[] = [
    ...coordinatorsOf(damaged).map((coordinator) => outgoingCall(coordinator, "leave", { runId })),
    ...eventWaitsOf(damaged).map((key, index) =>
      outgoingCall(environmentAddress("events", scope), "unsubscribe", { runId, key, number: asked + index + 1 }),
    ),
    ...attachedChildrenOf(damaged).map((child) =>
      outgoingCall(runAddress(scope, child), "cancel", { reason: "Its parent was deleted." }),
    ),
  ];
  if (dependents.notify) {
    const ending = result ?? cancellation("deleted", "The run was damaged, and has been deleted.");
    calls.push(endedCall(dependents.notify, runId, ending));
  }
  return { state, calls };
}

/** A run of release 0.1.0 may lack the spare copy of dependents. Its origin names the coordinators with fixed keys. */
function coordinatorsOf({ origin, dependents }: DamagedRun): FlowAddress[] {
  if (!origin || dependents.gates.length > 0) return dependents.gates;
  const { scope, workflowId, policy, concurrencyKey } = origin;
  const coordinators: FlowAddress[] = [];
  if (policy.concurrency || concurrencyKey !== undefined)
    coordinators.push(flowAddress("slots", scope, workflowId, concurrencyKey ?? ""));
  for (const kind of ["throttle", "debounce"] as const)
    if (policy[kind]) coordinators.push(flowAddress(kind, scope, workflowId, ""));
  return coordinators;
}

/** The event waits to unsubscribe. A lost call may have been the `unsubscribe` of any wait that the run ever had. */
function eventWaitsOf({ operations, starts, hasLostCalls }: DamagedRun): string[] {
  const keys = new Set([...operations.keys(), ...(hasLostCalls ? starts.keys() : [])]);
  return [...keys].filter((key) => key.startsWith(keyOf("event", "")));
}

function attachedChildrenOf({ operations, starts, calls }: DamagedRun): string[] {
  // A detached child is open only while its `create` call is in the outbox.
  const isDetached = (key: string): boolean =>
    calls.some(
      ({ method, about, argument }) => method === "create" && about === key && !(argument as StartRequest).notify,
    );
  return [...operations].flatMap(([key, operation]) => {
    if (operation) return operation.kind === "child" && !operation.detach ? [operation.runId] : [];
    const runId = starts.get(key)?.childRunId;
    return runId === undefined || isDetached(key) ? [] : [runId];
  });
}
