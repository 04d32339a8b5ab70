import { limits, overLimit, pack } from "@stepwell/sdk/values";
import { derive, type OperationSpec, type Outcome } from "@stepwell/sdk/wire";
import { runAddress } from "../../contracts/actor-addresses.ts";
import { type Answer, outgoingCall } from "../../contracts/actor-calls.ts";
import type { StartRequest } from "../../contracts/run.ts";
import type { OpenChild } from "../state.ts";
import type { Decision } from "./decision.ts";
import { chargeValue, failureOf } from "./failures.ts";

export function startChild(
  decision: Decision,
  key: string,
  spec: Extract<OperationSpec, { kind: "child" }>,
  lateMs: number | undefined,
): void {
  const { scope, runId: parentId, createdAt, version, labels, context, priority, depth = 0 } = decision.origin;
  const { workflowId, policy, input, detach } = spec;
  const runId = `run_${derive(parentId, createdAt, key)}`;
  const seq = decision.record({ type: "start", key, kind: "child", lateMs, childRunId: runId });
  const child: OpenChild = { key, kind: "child", seq, workflowId, runId, detach };

  const chain = `The chain of children that leads to "${workflowId}"`;
  const refused =
    depth >= limits.childDepth
      ? failureOf("RangeError", "too_deep", overLimit(chain, depth + 1, limits.childDepth, "long"))
      : chargeValue(decision, input, `The input of the child "${workflowId}"`);
  if (refused) {
    decision.settle(child, { status: "error", ...refused });
    return;
  }
  const request: StartRequest = {
    ...{ scope, runId, workflowId, version, policy, input, labels, context, priority },
    source: { type: "child", id: parentId },
    // A detached child adds no depth, so that a workflow may start its own successor for ever.
    ...(!detach && { depth: depth + 1, notify: { to: runAddress(scope, parentId), key } }),
  };
  decision.saveOperation(child);
  decision.enqueue(outgoingCall(runAddress(scope, runId), "create", request, key));
}

/** A child answered the call that creates or cancels it. */
export function onChildAnswered(decision: Decision, key: string, { refusal }: Answer): void {
  const child = decision.state.operations.get(key);
  if (child?.kind !== "child") return;
  if (child.detach && !refusal) decision.settle(child, { status: "ok", value: pack({ runId: child.runId }) });
  // `conflict` means that the child ended before the cancel, and its `ended` call is on the way.
  else if (refusal && refusal.code !== "conflict")
    decision.settle(child, { status: "error", ...failureOf("Error", refusal.code, refusal.message) });
}

export function onChildEnded(decision: Decision, key: string, runId: string, outcome: Outcome): void {
  const child = decision.state.operations.get(key);
  if (child?.kind !== "child" || child.runId !== runId) return;
  const refused =
    outcome.status === "ok" && chargeValue(decision, outcome.value, `The output of the child "${child.workflowId}"`);
  decision.settle(child, refused ? { status: "error", ...refused } : outcome);
}

export function cancelChild(decision: Decision, { key, runId, detach }: OpenChild): void {
  const call = outgoingCall(runAddress(decision.origin.scope, runId), "cancel", { reason: "Its parent stopped." }, key);
  if (!detach) decision.enqueue(call);
}
