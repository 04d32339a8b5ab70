import { isStep, isWait, type Lease, type OpenOperation } from "../state.ts";
import { advance, deadlineOf } from "./admission.ts";
import { stop } from "./ending.ts";
import { failureOf } from "./failures.ts";
import { retryStep } from "./steps.ts";
import type { Turn } from "./turn.ts";
import { closeWait } from "./waits.ts";

/** Fires what is due, in the order it came due, and finds the next timer. */
export function fireTimers(turn: Turn): void {
  const { head, state, now } = turn;
  if (head.timerAt === undefined || head.timerAt > now) return;
  head.timerAt = undefined;
  const isDue = (at: number | undefined): boolean => {
    if (at !== undefined && at > now) turn.wakeBy(at);
    return at !== undefined && at <= now;
  };
  const endBackoff = (lease: Lease | undefined): boolean => {
    if (!lease || !isDue(lease.retryAt)) return false;
    lease.retryAt = undefined;
    return true;
  };

  const { admission } = head;
  if (admission?.stage === "delay" && isDue(admission.until)) advance(turn, "delay");
  else if (admission?.stage === "keys" && isDue(admission.until)) admission.until = undefined;

  if (isDue(deadlineOf(turn))) {
    const message = `The run did not finish within its timeout of ${turn.origin.policy.timeoutMs} ms.`;
    stop(turn, "failed", failureOf("TimeoutError", "TIMEOUT", message));
  }
  if (!head.stop?.undoing) isDue(head.stop?.graceUntil);
  endBackoff(head.execution);
  if (isDue(head.execution?.idleUntil)) head.execution = undefined;

  const due: OpenOperation[] = [];
  for (const operation of state.operations.values()) {
    if (isStep(operation) && endBackoff(operation.lease)) turn.keep(operation);
    if (isWait(operation) && (head.stop || operation.subscription === "asked")) continue;
    if (isDue(operation.until)) due.push(operation);
  }
  for (const operation of due.sort((a, b) => (a.until ?? 0) - (b.until ?? 0))) {
    if (isStep(operation)) retryStep(turn, operation);
    else if (isWait(operation))
      closeWait(turn, operation, operation.kind === "sleep" ? { status: "ok", value: "" } : { status: "timeout" });
  }
}
