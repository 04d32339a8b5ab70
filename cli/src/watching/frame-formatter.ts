import type { LogLine, Progress, RunFrame } from "@stepwell/sdk/wire";
import { clip, formatDuration } from "../terminal/format.ts";
import { dim, red, yellow } from "../terminal/style.ts";
import { describeError, describeOperation, describeProgress, describeWait, markOf, preview } from "./describe.ts";

type OperationFrame = Extract<RunFrame, { address: string }>;

export function describeLog(
  { level, message, data }: Pick<LogLine, "level" | "message" | "data">,
  dataLength = 200,
): string {
  const text = { info: message, warn: yellow(message), error: red(message) }[level];
  const line = data === undefined ? text : `${text} ${dim(preview(data, dataLength))}`;
  return `${dim("│")} ${line.replaceAll("\n", `\n${dim("│")} `)}`;
}

/** Turns one run's frames into lines, and knows what the run is doing now. How the run ends is left to the caller. */
export class FrameFormatter {
  /** When each open operation began, by its label. */
  readonly #open = new Map<string, number>();
  #progress: Progress | undefined;
  #waiting: string | undefined;

  /** What the run is doing, for a status line. */
  get status(): string {
    const [first, ...rest] = this.#open.keys();
    const work = first === undefined ? "Running" : `${first}${rest.length > 0 ? ` and ${rest.length} more` : ""}`;
    return [this.#progress && describeProgress(this.#progress), this.#waiting ?? work].filter(Boolean).join("  ");
  }

  /**
   * A frame's line, if it has any. `withProgress` adds a line at each tenth of the progress, in place of a status line.
   */
  format(frame: RunFrame, withProgress: boolean): string | undefined {
    if (frame.type.startsWith("run.")) this.#waiting = undefined;
    switch (frame.type) {
      case "log":
        return describeLog(frame);
      case "progress": {
        const before = this.#progress;
        this.#progress = frame;
        return withProgress && (!before || tenthOf(before) !== tenthOf(frame))
          ? `  ${describeProgress(frame)}`
          : undefined;
      }
      case "stream.chunk":
        return `${dim(`${clip(frame.name, 40)} ›`)} ${preview(frame.chunk, 200)}`;
      case "stream.reset":
        return dim(`${clip(frame.name, 40)} › the chunks of the failed attempt are withdrawn`);
      case "run.queued":
      case "run.waiting":
        this.#waiting = frame.waitingOn ? describeWait(frame.waitingOn) : undefined;
        // A run's own waits were printed when they began.
        if (frame.type === "run.waiting" && frame.waitingOn?.type !== "runner") return undefined;
        return this.#waiting && `${markOf("queued")} ${this.#waiting}`;
      case "run.stopping":
        return `${markOf("stopping")} Stopping: ${oneLine(frame.error.message)}`;
      default:
        return "address" in frame ? this.#formatOperation(frame) : undefined;
    }
  }

  #formatOperation(frame: OperationFrame): string | undefined {
    const label = describeOperation(frame);
    const began = this.#open.get(label);
    const took = began === undefined ? "" : ` ${dim(formatDuration(frame.at - began))}`;
    const when = frame.until === undefined ? undefined : `in ${formatDuration(frame.until - frame.at)}`;
    const error = frame.error ? oneLine(describeError(frame.error)) : "";
    this.#open.delete(label);
    switch (frame.type) {
      case "step.started":
        this.#open.set(label, frame.at);
        return undefined;
      case "wait.started": {
        this.#open.set(label, frame.at);
        const detail = frame.childRunId ?? (when && `${frame.kind === "sleep" ? "wakes" : "times out"} ${when}`);
        return `${markOf("waiting")} ${label} ${dim(detail ?? "")}`;
      }
      case "step.retrying":
        return `${markOf("retrying")} ${label} ${yellow(error)} ${dim(`attempt ${frame.attempt}, next ${when ?? "soon"}`)}`;
      case "step.completed":
      case "wait.completed":
        return `${markOf("completed")} ${label}${took} ${dim(frame.timedOut ? "timed out" : preview(frame.output, 60))}`;
      case "step.failed":
      case "wait.failed":
        return `${markOf("failed")} ${label}${took} ${red(error)}`;
      default:
        return `${markOf("cancelled")} ${label}${took}`;
    }
  }
}

function tenthOf({ current, total }: Progress): number {
  return Math.floor(total ? (10 * current) / total : Math.log2(current));
}

function oneLine(text: string): string {
  return clip(text, 200).replaceAll("\n", " ");
}
