import type { Json } from "@stepwell/sdk/values";
import {
  type Compatibility,
  type Progress,
  type PublishedEvent,
  type Run,
  type RunError,
  type RunStatus,
  rootCause,
  type Step,
  type WaitingOn,
} from "@stepwell/sdk/wire";
import { clip, formatDuration, plural, progressBar } from "../terminal/format.ts";
import { blue, bold, dim, green, red, type Style, yellow } from "../terminal/style.ts";
import { indent } from "../terminal/table.ts";

type Status = RunStatus | Step["status"];

const STATUS_STYLES: Record<Status, readonly [mark: string, style: Style]> = {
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
  return STATUS_STYLES[status][1];
}

export function markOf(status: Status): string {
  return styleOf(status)(STATUS_STYLES[status][0]);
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

/** The name and message, and the innermost cause if it says more. */
export function describeError(error: RunError): string {
  const cause = rootCause(error);
  return cause === undefined ? headline(error) : `${headline(error)} (${cause})`;
}

function headline({ name, message }: RunError): string {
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

/** The error with its fields, the frames of its stack that are in the tenant's own files, and the errors behind it. */
export function describeFailure(error: RunError): string {
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
  const own = frames.filter((frame) => !/node:|tenant\.js|dist\/replay\.js|<anonymous>\)?$/.test(frame));
  const step = error.step === undefined ? "" : dim(` (in ${error.step})`);
  const fields = Object.entries({ code: error.code, ...error.fields }).flatMap(([name, value]) =>
    value === undefined ? [] : [`  ${dim(`${name.replace(/\s/g, " ")}:`)} ${preview(value, 400)}`],
  );
  const behind = [
    ...(error.errors ?? []).map((member, index) => `${dim(`[${index}]`)} ${describeFailure(member)}`),
    ...(error.cause ? [`${dim("Caused by")} ${describeFailure(error.cause)}`] : []),
  ];
  const lines = [red(headline(error)) + step, ...own.slice(0, 10).map(dim), ...fields];
  return [...lines, ...behind.map((text) => indent(text))].join("\n");
}

/** A run's error, wait or progress, to show after its status. */
export function detailOf({ error, waitingOn, progress, completedAt }: Run): string {
  if (error) return describeError(error);
  if (waitingOn) return waitingOn.message;
  return progress && completedAt === null ? [progress.current, progress.total ?? "?"].join("/") : "";
}

/** A phrase to follow the word "would". */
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
