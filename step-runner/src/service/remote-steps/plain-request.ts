import { fromFields, limits, pack, parseDuration, toEncoded, toFields } from "@stepwell/sdk/values";
import type { JournalEntry, OpenCommand, Outcome, Report, Scope, StepEntry, StepRequest } from "@stepwell/sdk/wire";
import { derive, EVERY_OPERATION, keyOf, PROTOCOL } from "@stepwell/sdk/wire";

// A plain request is a `POST /step` without `follow`, from a caller other than a run actor. It gets one answer, at the end.

type StepResults = NonNullable<NonNullable<StepRequest["journal"]>["stepResults"]>;

/** How an operation ended, and when, if the journal says. */
export interface RecordedResult {
  outcome: Outcome;
  at?: number;
}

/** Results that have no order. They become journal entries in the order that the body asks for them. */
export interface ResultSource {
  /** The keys of the operations that the executor is to report and not run. */
  readonly keys: string[];
  /** The executor is to report every operation, whether or not its key is listed. */
  readonly answersEveryOperation: boolean;
  /** The earliest time in the results, or infinity. */
  readonly earliest: number;
  /** The entries that answer a report, if it starts an operation that has a result here. */
  answer(report: Report, now: number): JournalEntry[] | undefined;
}

/** A request's `stepResults`. */
export class StepResultSource implements ResultSource {
  readonly answersEveryOperation = false;
  readonly #results = new Map<string, RecordedResult>();
  #earliest = Number.POSITIVE_INFINITY;
  #seq = 0;

  /** Throws a `ValueError` for an output that does not fit its `meta`. */
  constructor(results: StepResults, target: string) {
    for (const [address, result] of Object.entries(results)) {
      if (address === target) continue;
      this.#results.set(keyOf("step", address), { outcome: outcomeOf(result), at: result.finishedAt });
      this.#earliest = Math.min(this.#earliest, result.startedAt ?? result.finishedAt ?? this.#earliest);
    }
  }

  get keys(): string[] {
    return [...this.#results.keys()];
  }

  get earliest(): number {
    return this.#earliest;
  }

  resultOf(address: string): RecordedResult | undefined {
    return this.#results.get(keyOf("step", address));
  }

  answer(report: Report, now: number): JournalEntry[] | undefined {
    const result = report.type === "start" ? this.#results.get(report.key) : undefined;
    if (report.type !== "start" || !result) return undefined;
    const { outcome, at = now } = result;
    return [
      { type: "start", seq: ++this.#seq, at, key: report.key, kind: "step", remote: true },
      { type: "settle", seq: ++this.#seq, at, key: report.key, outcome },
    ];
  }
}

function outcomeOf(result: StepResults[string]): Outcome {
  if (result.status === "ok") return { status: "ok", value: pack(fromFields(result, "output"), "A step's output") };
  return failureOf(result.error ?? {});
}

export function failureOf(recorded: Partial<NonNullable<StepEntry["error"]>>): Outcome {
  const { name = "Error", message = "The step failed.", code, stack } = recorded;
  const error = Object.assign(new Error(message), { name, code, stack });
  return { status: "error", error: { name, message, code }, value: pack(error) };
}

/** The execution for a plain request. */
export function openPlain(
  request: StepRequest,
  known: { id: string; scope: Scope; results: ResultSource; replayTo: number; startedAt: number },
): OpenCommand {
  const { runId, workflowId, bundle, options } = request;
  return {
    type: "open",
    id: known.id,
    protocol: PROTOCOL,
    epoch: 0,
    workload: {
      scope: known.scope,
      version: request.workflowVersion,
      bundle: bundle && { url: bundle.url, hash: bundle.hash.toLowerCase().replace(/^sha256:/, "") },
      variables: [],
    },
    task: {
      type: "step",
      key: keyOf("step", request.stepId),
      attempt: request.attempt,
      timeoutMs:
        options.timeout === undefined ? undefined : Math.min(parseDuration(options.timeout), limits.stepTimeMs),
      replayTo: known.replayTo,
      run: {
        id: runId,
        workflowId,
        labels: {},
        input: pack(fromFields(request, "input"), "The input"),
        inputParsed: false,
        context: "",
        startedAt: known.startedAt,
        // The same for every request of a run, so that its idempotency keys and random numbers hold.
        seed: derive(known.scope.tenant, known.scope.environment, workflowId, runId),
        renewed: [],
        tokens: { base: "", secret: "" },
        seeded: known.results.answersEveryOperation ? [...known.results.keys, EVERY_OPERATION] : known.results.keys,
        said: { count: 0, before: 0 },
      },
    },
  };
}

/** The answer that a remote step's last report stands for. */
export function entryOf(last: Report, times: Pick<StepEntry, "attempt" | "startedAt" | "finishedAt">): StepEntry {
  const entry = { ...times, runtime: "node" } as const;
  if (last.type === "result" && last.outcome.status === "ok") {
    return { ...entry, status: "ok", ...toFields("output", toEncoded(last.outcome.value)) };
  }
  return { ...entry, status: "err", error: errorOf(last) };
}

function errorOf(last: Report): NonNullable<StepEntry["error"]> {
  const runtimeError = (code: string, message: string): NonNullable<StepEntry["error"]> => ({
    category: "RUNTIME_ERROR",
    code,
    message,
  });
  if (last.type === "crashed") return runtimeError(last.timedOut?.length ? "TIMEOUT" : "PROCESS_CRASHED", last.reason);
  if (last.type === "unavailable") return runtimeError("BUNDLE_LOAD_FAILED", last.reason);
  if (last.type === "broken") return runtimeError(last.error.code ?? "STEP_NOT_EXECUTED", last.error.message);
  if (last.type !== "result" || last.outcome.status !== "error")
    return runtimeError("CANCELLED", "The step was stopped.");
  const { name, message, code = "STEP_FAILED", stack } = last.outcome.error;
  return { category: code === "TIMEOUT" ? "RUNTIME_ERROR" : "USER_ERROR", code, message, name, stack };
}
