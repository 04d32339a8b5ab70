import { isStep, isWait, type Lease, type OpenOperation } from "../state.ts";
import { advanceAdmission, deadlineOf } from "./admission.ts";
import type { Decision } from "./decision.ts";
import { stopRun } from "./ending.ts";
import { failureOf } from "./failures.ts";
import { retryStep } from "./steps.ts";
import { closeWait } from "./waits.ts";

/** Fires the timers that are due, in the order they came due, and sets `timerAt` to the next timer. */
export function fireTimers(decision: Decision): void {
  const { head, state, now } = decision;
  if (head.timerAt === undefined || head.timerAt > now) return;
  head.timerAt = undefined;
  const isDue = (at: number | undefined): boolean => {
    if (at !== undefined && at > now) decision.wakeBy(at);
    return at !== undefined && at <= now;
  };
  const endBackoff = (lease: Lease | undefined): boolean => {
    if (!lease || !isDue(lease.retryAt)) return false;
    lease.retryAt = undefined;
    return true;
  };

  const { admission } = head;
  if (admission?.stage === "delay" && isDue(admission.until)) advanceAdmission(decision, "delay");
  else if (admission?.stage === "keys" && isDue(admission.until)) admission.until = undefined;

  if (isDue(deadlineOf(decision))) {
    const message = `The run did not finish within its timeout of ${decision.origin.policy.timeoutMs} ms.`;
    stopRun(decision, "failed", failureOf("TimeoutError", "TIMEOUT", message));
  }
  if (!head.stop?.undoing) isDue(head.stop?.graceUntil);
  endBackoff(head.execution);
  if (isDue(head.execution?.idleUntil)) head.execution = undefined;

  const due: OpenOperation[] = [];
  for (const operation of state.operations.values()) {
    if (isStep(operation) && endBackoff(operation.lease)) decision.saveOperation(operation);
    if (isWait(operation) && (head.stop || operation.subscription === "asked")) continue;
    if (isDue(operation.until)) due.push(operation);
  }
  for (const operation of due.sort((a, b) => (a.until ?? 0) - (b.until ?? 0))) {
    if (isStep(operation)) retryStep(decision, operation);
    else if (isWait(operation))
      closeWait(decision, operation, operation.kind === "sleep" ? { status: "ok", value: "" } : { status: "timeout" });
  }
}
