import type { Json } from "@stepwell/sdk/values";
import type {
  Compatibility,
  Progress,
  PublishedEvent,
  Run,
  RunError,
  RunStatus,
  Step,
  WaitingOn,
} from "@stepwell/sdk/wire";
import { clip, formatDuration, plural, progressBar } from "../terminal/format.ts";
import { blue, bold, dim, green, red, type Style, yellow } from "../terminal/style.ts";

type Status = RunStatus | Step["status"];

const LOOKS: Record<Status, readonly [mark: string, style: Style]> = {
  queued: ["○", dim],
  running: ["●", blue],
  waiting: ["◷", yellow],
  retrying: ["↻", yellow],
  stopping: ["◐", yellow],
  completed: ["✓", green],
  failed: ["✗", red],
  cancelled: ["⊘", dim],
};

export function styleOf(status: Status): Style {
  return LOOKS[status][1];
}

export function markOf(status: Status): string {
  return styleOf(status)(LOOKS[status][0]);
}

export function describeStatus(status: Status): string {
  return styleOf(status)(status);
}

/** `charge`, `fetch[3]` inside `ctx.parallel`, `sleep cool-off`, `undo charge`. */
export function describeOperation({ kind, address }: Pick<Step, "kind" | "address">): string {
  const [, scopes = "", name = ""] = /^((?:#p\d+\.\d+\/)*)(.*)$/s.exec(address) ?? [];
  const label = clip(name, 60).replaceAll("\n", " ") + scopes.replace(/#p\d+\.(\d+)\//g, "[$1]");
  return kind === "step" ? label : `${dim(kind === "compensation" ? "undo" : kind)} ${label}`;
}

export function describeError({ name, message }: Pick<RunError, "name" | "message">): string {
  return message === "" ? name : `${name}: ${message}`;
}

export function describeWait({ message, until, count = 1 }: WaitingOn): string {
  const notes = [
    until !== undefined && `${formatDuration(until - Date.now())} left`,
    count > 1 && `and ${count - 1} more`,
  ].filter(Boolean);
  return notes.length > 0 ? `${message} ${dim(`(${notes.join(", ")})`)}` : message;
}

export function describeProgress({ current, total, message }: Progress): string {
  return `${total === undefined ? current : progressBar(current, total)} ${message ?? ""}`.trimEnd();
}

/** One line, cut short. */
export function preview(value: Json | undefined, length = 80): string {
  return value === undefined ? "" : clip(JSON.stringify(value), length);
}

export function elapsed({ startedAt, completedAt }: Pick<Run, "startedAt" | "completedAt">): string | undefined {
  return startedAt === null ? undefined : formatDuration((completedAt ?? Date.now()) - startedAt);
}

/** The error with the frames of its stack that are in the tenant's own files. */
export function describeFailure(error: RunError): string {
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
  const own = frames.filter((frame) => !/node:|tenant\.js|dist\/replay\.js|<anonymous>\)?$/.test(frame));
  const step = error.step === undefined ? "" : dim(` (in ${error.step})`);
  return [red(describeError(error)) + step, ...own.slice(0, 10).map(dim)].join("\n");
}

/** What is most worth knowing of a run after its status. */
export function detailOf({ error, waitingOn, progress, completedAt }: Run): string {
  if (error) return describeError(error);
  if (waitingOn) return waitingOn.message;
  return progress && completedAt === null ? [progress.current, progress.total ?? "?"].join("/") : "";
}

/** Goes after "would". */
export function describeDivergence({ step, reason = "" }: Omit<Compatibility, "compatible">): string {
  return `diverge${step === undefined ? "" : ` at ${bold(step)}`}: ${reason}`;
}

export function describeEffects({ started, woke, wokeCount }: PublishedEvent): string {
  const runs = (ids: string[], count: number): string => (count === 1 ? `run ${ids[0]}` : plural(count, "run"));
  const effects = [
    started.length > 0 && `Started ${runs(started, started.length)}.`,
    wokeCount > 0 && `Woke ${runs(woke, wokeCount)}.`,
  ];
  return effects.filter(Boolean).join(" ");
}
