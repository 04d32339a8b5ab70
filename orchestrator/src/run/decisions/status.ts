import { addressIn, nameOf, type RunStatus, type WaitingOn, type WaitReason } from "@stepwell/sdk/wire";
import { type Admission, isStep, type Lease, type OpenOperation, type RunState } from "../state.ts";
import { LOAD_FAILED } from "./code-faults.ts";

const OTHERS_SHOWN = 9;

export function statusOf({ head, operations }: RunState): RunStatus {
  if (head.ended) return head.status;
  if (head.stop) return "stopping";
  if (!head.started) return "queued";
  const { execution } = head;
  if (execution && execution.idleUntil === undefined) {
    if (execution.problem === undefined) return "running";
    return head.ends.journal === 0 && !execution.stalled ? "queued" : "waiting";
  }
  const isWorking = (operation: OpenOperation): boolean =>
    isStep(operation) && operation.lease !== undefined && operation.lease.problem === undefined;
  return head.sendsOut && [...operations.values()].some(isWorking) ? "running" : "waiting";
}

/** Why the run is not moving. `null` while it is running and once it has ended. */
export function waitingOnOf(state: RunState): WaitingOn | null {
  const { head, operations } = state;
  if (head.ended || head.status === "running") return null;
  if (head.admission) return admissionReason(state, head.admission);
  if (head.execution?.problem !== undefined) return runnerReason(head.execution);

  const reasons: WaitReason[] = [];
  let count = 0;
  for (const operation of operations.values()) {
    if (head.stop && operation.kind !== "child" && !isStep(operation)) continue;
    if (count++ <= OTHERS_SHOWN) reasons.push(operationReason(operation, head.stop !== undefined));
  }
  const [first, ...others] = reasons;
  if (!first)
    return head.stop ? { type: "runner", message: "Waiting for the workflow's code to stop and compensate." } : null;
  return others.length > 0 ? { ...first, count, others } : first;
}

function runnerReason({ problem = "", retryAt, stalled }: Lease): WaitReason {
  if (stalled) return { type: "body", until: retryAt, message: problem };
  const message = problem.startsWith(LOAD_FAILED) ? problem : `Waiting for a runner. ${problem}`;
  return { type: "runner", until: retryAt, message };
}

function admissionReason({ head, origin }: RunState, { stage, until, keys, detail = "" }: Admission): WaitReason {
  const reason = (type: WaitReason["type"], name: string | undefined, message: string): WaitReason => {
    const forKey = name === undefined ? "" : ` for the key "${name}"`;
    return { type, name, until, message: `${message}${forKey}. ${detail}`.trim() };
  };
  switch (stage) {
    case "inherit":
      return reason("runner", undefined, `Taking over what the run "${origin.inherit?.from}" recorded`);
    case "delay":
      return reason("delay", undefined, "Delayed by its trigger");
    case "keys":
      return reason("runner", undefined, "Waiting for a runner to compute its flow-control keys");
    case "debounce":
      return reason("debounce", keys?.debounce, "Waiting for triggers to stop coming");
    case "slots":
      return reason("concurrency", head.concurrencyKey, "Waiting for a free slot");
    case "throttle":
      return reason("throttle", keys?.throttle, "Waiting for the throttle to allow a start");
  }
}

function operationReason(operation: OpenOperation, stopping: boolean): WaitReason {
  const { until } = operation;
  const name = nameOf(addressIn(("continues" in operation && operation.continues) || operation.key));
  switch (operation.kind) {
    case "sleep":
      return { type: "sleep", name, until, message: `Sleeping in "${name}".` };
    case "event":
      return { type: "event", name, until, match: operation.match, message: `Waiting for the event "${name}".` };
    case "signal":
      return { type: "signal", name, until, message: `Waiting for the signal "${name}".` };
    case "token": {
      const message = `Waiting for the token "${name}" to be completed.`;
      return { type: "token", name, until, tokenId: operation.name, message };
    }
    case "child": {
      const message = `Waiting for the child run "${name}" to ${stopping ? "stop" : "end"}.`;
      return { type: "child", name, runId: operation.runId, message };
    }
    default: {
      if (operation.lease?.problem !== undefined) return { ...runnerReason(operation.lease), name };
      const step = `the ${operation.kind} "${name}"`;
      if (until === undefined) return { type: "step", name, message: `Waiting for ${step} to finish.` };
      const message = `Attempt ${operation.attempt} of ${step} failed, and it will be tried again.`;
      return { type: "retry", name, until, message };
    }
  }
}
