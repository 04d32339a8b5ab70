import { type Run, rootCause, type Step, type WaitReason } from "@stepwell/sdk/wire";
import { plural } from "../format/numbers.ts";
import { formatDuration, formatRelative } from "../format/time.ts";

const MESSAGE_LENGTH = 240;

/** Why a run is in its state, and what happens next. */
export function explain(run: Run, steps: Step[], now: number): string {
  const took = formatDuration((run.completedAt ?? now) - (run.startedAt ?? run.createdAt));
  const undone = describeCompensations(run, steps);
  switch (run.status) {
    case "completed":
      return `Completed in ${took}, after ${plural(run.steps.completed, "step")}; nothing is left to do.`;
    case "failed": {
      const place = run.error?.step === undefined ? "" : ` in step “${run.error.step}”`;
      return `Failed${place} with ${quoteError(run.error)}${undone}; ${describeNext(run)}.`;
    }
    case "cancelled":
      if (run.supersededBy) return "Superseded by a later trigger, whose run does the work instead.";
      return `Cancelled${run.error?.message ? ` (${shorten(run.error.message)})` : ""}${undone}; ${describeNext(run)}.`;
    case "stopping":
      return `Stopping because of ${quoteError(run.error)}; it ends once its steps have stopped and its compensations have run.${delayNote(run)}`;
    default:
      return run.waitingOn
        ? describeWait(run.waitingOn, run.waitingOn.count ?? 1, steps, now)
        : describeProgress(run, steps);
  }
}

function delayNote({ waitingOn }: Run): string {
  return waitingOn?.until !== undefined && ["runner", "body"].includes(waitingOn.type) ? ` ${waitingOn.message}` : "";
}

function describeProgress(run: Run, steps: Step[]): string {
  if (run.status === "queued") return "Queued; it starts as soon as a runner takes it.";
  const [first, ...others] = steps.filter((step) => step.status === "running" && step.kind === "step");
  if (!first) return "Running the workflow's own code; its next step appears here as it starts.";
  const attempt = first.attempts > 1 ? ` (attempt ${first.attempts})` : "";
  const rest = others.length > 0 ? ` and ${plural(others.length, "other")}` : "";
  return `Running step “${first.address}”${attempt}${rest}; it goes on as each result is recorded.`;
}

function describeWait(reason: WaitReason, count: number, steps: Step[], now: number): string {
  const name = `“${reason.name ?? ""}”`;
  const due =
    reason.until === undefined || reason.until - now < 1_000 ? "any moment now" : formatRelative(reason.until, now);
  const limit = reason.until === undefined ? "and has no timeout" : `or times out ${due}`;
  const key = reason.name ? ` for the key ${name}` : "";
  const also = count > 1 ? ` (and ${plural(count - 1, "other wait")})` : "";
  switch (reason.type) {
    case "sleep":
      return `Sleeping in ${name}${also}; it wakes ${due}.`;
    case "event":
    case "signal": {
      const match = Object.entries(reason.match ?? {}).map(([field, value]) => `${field} = ${JSON.stringify(value)}`);
      const where = match.length > 0 ? ` with ${shorten(match.join(", "))}` : "";
      return `Waiting for the ${reason.type} ${name}${where}${also}; it goes on when that arrives, ${limit}.`;
    }
    case "token":
      return `Waiting for the token ${name}${also}; it goes on when that is completed, ${limit}.`;
    case "child":
      return `Waiting for a child run of ${name}${also}; it goes on when the child ends.`;
    case "retry": {
      const step = steps.find(
        ({ status, address, name }) => status === "retrying" && [address, name].includes(reason.name ?? ""),
      );
      const failure = step ? ` on attempt ${step.attempts} with ${quoteError(step.error)}` : "";
      return `Step ${name} failed${failure}${also}; it is tried again ${due}.`;
    }
    case "delay":
      return `Triggered with a delay; it starts ${due}.`;
    case "debounce":
      return `Debounced${key}; it starts ${due}, unless another trigger comes first.`;
    case "concurrency":
      return `Held by the concurrency limit${key}; it starts when a run ahead of it ends.`;
    case "throttle":
      return `Held by the throttle${key}; it starts ${reason.until === undefined ? "when its turn comes" : due}.`;
    case "runner":
      // A runner that takes the run, and cannot load its code, has a message that is whole by itself.
      if (!reason.message.startsWith("Waiting for a runner")) return reason.message;
      return `No runner is taking this run (${shorten(reason.message)}); it keeps asking, and spends no attempt.`;
    case "step":
    case "body":
      return reason.message;
  }
}

function describeCompensations(run: Run, steps: Step[]): string {
  const failed = run.steps.failedCompensations ?? 0;
  if (failed > 0) return `, and ${plural(failed, "compensation")} failed too`;
  const count = steps.filter((step) => step.kind === "compensation").length;
  return count > 0 ? `, and ${plural(count, "step")} ${count === 1 ? "was" : "were"} undone` : "";
}

function describeNext(run: Run): string {
  return run.resumedAs ? "it has been resumed as a new run" : "nothing more happens unless you resume or retrigger it";
}

function quoteError(error: Run["error"]): string {
  if (!error) return "an error";
  const cause = rootCause(error);
  return `“${shorten(error.message || error.name)}”${cause ? ` (${shorten(cause)})` : ""}`;
}

function shorten(text: string): string {
  return text.length > MESSAGE_LENGTH ? `${text.slice(0, MESSAGE_LENGTH)}…` : text.replace(/\.$/, "");
}
