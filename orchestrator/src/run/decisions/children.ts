import { limits, overLimit, pack } from "@stepwell/sdk/values";
import { derive, type OperationSpec, type Outcome } from "@stepwell/sdk/wire";
import { runAddress } from "../../addresses.ts";
import { type Answer, letter } from "../../letters.ts";
import type { OpenChild, StartRequest } from "../state.ts";
import { admitValue, failureOf } from "./failures.ts";
import type { Turn } from "./turn.ts";

export function startChild(
  turn: Turn,
  key: string,
  spec: Extract<OperationSpec, { kind: "child" }>,
  lateMs: number | undefined,
): void {
  const { scope, runId: parentId, createdAt, version, labels, context, priority, depth = 0 } = turn.origin;
  const { workflowId, policy, input, detach } = spec;
  const runId = `run_${derive(parentId, createdAt, key)}`;
  const seq = turn.record({ type: "start", key, kind: "child", lateMs, childRunId: runId });
  const child: OpenChild = { key, kind: "child", seq, workflowId, runId, detach };

  const refused =
    depth >= limits.childDepth
      ? failureOf(
          "RangeError",
          "too_deep",
          overLimit(`The chain of children that leads to "${workflowId}"`, depth + 1, limits.childDepth, "long"),
        )
      : admitValue(turn, input, `The input of the child "${workflowId}"`);
  if (refused) {
    turn.settle(child, { status: "error", ...refused });
    return;
  }
  const request: StartRequest = {
    ...{ scope, runId, workflowId, version, policy, input, labels, context, priority },
    source: { type: "child", id: parentId },
    // A workflow may start its own successor for ever, as long as it does not wait for it.
    ...(!detach && { depth: depth + 1, notify: { to: runAddress(scope, parentId), key } }),
  };
  turn.keep(child);
  turn.post(letter(runAddress(scope, runId), "create", request, key));
}

/** A child answered the letter that starts or cancels it. */
export function childAnswered(turn: Turn, key: string, { refusal }: Answer): void {
  const child = turn.state.operations.get(key);
  if (child?.kind !== "child") return;
  if (child.detach && !refusal) turn.settle(child, { status: "ok", value: pack({ runId: child.runId }) });
  // A child that has ended refuses a cancel, and owes us its outcome.
  else if (refusal && refusal.code !== "conflict")
    turn.settle(child, { status: "error", ...failureOf("Error", refusal.code, refusal.message) });
}

export function childEnded(turn: Turn, key: string, runId: string, outcome: Outcome): void {
  const child = turn.state.operations.get(key);
  if (child?.kind !== "child" || child.runId !== runId) return;
  const refused =
    outcome.status === "ok" && admitValue(turn, outcome.value, `The output of the child "${child.workflowId}"`);
  turn.settle(child, refused ? { status: "error", ...refused } : outcome);
}

export function cancelChild(turn: Turn, { key, runId, detach }: OpenChild): void {
  if (!detach)
    turn.post(letter(runAddress(turn.origin.scope, runId), "cancel", { reason: "Its parent stopped." }, key));
}
