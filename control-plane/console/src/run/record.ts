import type { Json, ValueMeta } from "@stepwell/sdk/values";
import {
  hasEnded,
  keyOf,
  type LogLine,
  type Progress,
  type RunFrame,
  type RunStatus,
  runStatus,
  type Step,
} from "@stepwell/sdk/wire";

type OperationFrame = Extract<RunFrame, { address: string }>;

export interface Chunk {
  seq: number;
  chunk?: Json;
  chunkMeta?: ValueMeta;
  omitted?: string[];
  step?: string;
}

/** The run was in `status` from `at` until the next phase. */
export interface Phase {
  status: RunStatus;
  at: number;
}

/** Once this many characters of logs are held, further lines are cut short. */
const LOG_BUDGET = 32_000_000;
const CUT_LENGTH = 200;

/** A run's state, built from the frames of its feed. The lists grow in place, as they may hold 100,000 items. */
export class RunRecord {
  readonly steps: Step[] = [];
  readonly logs: LogLine[] = [];
  readonly phases: Phase[] = [];
  readonly streams = new Map<string, Chunk[]>();
  progress: Progress | undefined;
  readonly #indexes = new Map<string, number>();
  #logLength = 0;

  add(frame: RunFrame): void {
    if (frame.type === "log") this.#addLog(frame);
    else if (frame.type === "progress") this.progress = frame;
    else if (frame.type === "stream.chunk") this.#stream(frame.name).push(frame);
    else if (frame.type === "stream.reset") {
      const kept = this.#stream(frame.name).filter((chunk) => chunk.step !== frame.step);
      this.streams.set(frame.name, kept);
    } else if ("address" in frame) this.#addOperation(frame);
    else this.#addPhase(frame);
  }

  #stream(name: string): Chunk[] {
    const chunks = this.streams.get(name) ?? [];
    this.streams.set(name, chunks);
    return chunks;
  }

  #addLog(line: LogLine): void {
    this.#logLength += line.message.length + (line.data === undefined ? 0 : JSON.stringify(line.data).length);
    if (this.#logLength <= LOG_BUDGET) this.logs.push(line);
    else {
      const { data, dataMeta: _, message, ...rest } = line;
      // Copied by `join`, because a slice would keep the whole string in memory.
      const start = message.length > CUT_LENGTH ? [...message.slice(0, CUT_LENGTH), "…"].join("") : message;
      this.logs.push({ ...rest, message: start, ...(data !== undefined && { omitted: ["data"] }) });
    }
  }

  #addPhase({ type, at }: RunFrame): void {
    const word = type.slice("run.".length);
    const status = runStatus.safeParse({ created: "queued", started: "running" }[word] ?? word).data;
    if (status && status !== this.phases.at(-1)?.status) this.phases.push({ status, at });
    if (!status || !hasEnded(status)) return;
    // Waits that are still open are dropped with the run, and get no frame of their own.
    for (const [index, step] of this.steps.entries()) {
      if (step.completedAt === null) this.steps[index] = { ...step, status: "cancelled", completedAt: at };
    }
  }

  #addOperation(frame: OperationFrame): void {
    const key = keyOf(frame.kind, frame.address);
    const index = this.#indexes.get(key) ?? this.steps.length;
    this.#indexes.set(key, index);
    this.steps[index] = advance(this.steps[index], frame);
  }
}

function advance(before: Step | undefined, frame: OperationFrame): Step {
  const { type, at, runId: _runId, seq: _seq, attempt: given, error = null, ...fields } = frame;
  const attempt = given ?? before?.attempts ?? 1;
  const history = before?.history ?? [];
  const step = { startedAt: at, ...before, ...fields, attempts: attempt, error };
  const earlier = history.filter((entry) => entry.attempt !== attempt);
  if (type === "step.started" || type === "wait.started") {
    const begun = { attempt, startedAt: at, completedAt: null, error: null };
    return { ...step, until: frame.until, status: "running", completedAt: null, history: [...earlier, begun] };
  }
  const last = history.find((entry) => entry.attempt === attempt);
  // A step that is cancelled between attempts has none open.
  const closed = last?.completedAt
    ? history
    : [...earlier, { attempt, startedAt: last?.startedAt ?? at, completedAt: at, error }];
  if (type === "step.retrying") return { ...step, status: "retrying", completedAt: null, history: closed };
  const status = type.endsWith(".completed") ? "completed" : type.endsWith(".failed") ? "failed" : "cancelled";
  return { ...step, status, completedAt: at, history: closed };
}
