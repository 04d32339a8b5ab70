import { parseDuration } from "../values/duration.ts";
import { limits } from "../values/limits.ts";
import { fromFields, pack, toEncoded, toFields } from "../values/packed.ts";
import { keyOf } from "../wire/address.ts";
import { PROTOCOL } from "../wire/constants.ts";
import { derive } from "../wire/digest.ts";
import type { OpenCommand, Report } from "../wire/execution.ts";
import type { Scope } from "../wire/fields.ts";
import type { JournalEntry, Outcome } from "../wire/journal.ts";
import type { StepEntry, StepRequest } from "../wire/step-request.ts";

type StepResults = NonNullable<NonNullable<StepRequest["journal"]>["stepResults"]>;

/** Turns `stepResults`, which have no order, into journal entries in the order that the body asks for them. */
export class Seeds {
  readonly #outcomes = new Map<string, Outcome>();
  #seq = 0;

  /** Throws a `ValueError` for an output that does not fit its `meta`. */
  constructor(results: StepResults, target: string) {
    for (const [address, result] of Object.entries(results)) {
      if (address !== target) this.#outcomes.set(keyOf("step", address), outcomeOf(result));
    }
  }

  get keys(): string[] {
    return [...this.#outcomes.keys()];
  }

  /** The entries that answer a report, if it starts a seeded step. */
  answer(report: Report, at: number): JournalEntry[] | undefined {
    const outcome = report.type === "start" ? this.#outcomes.get(report.key) : undefined;
    if (report.type !== "start" || !outcome) return undefined;
    return [
      { type: "start", seq: ++this.#seq, at, key: report.key, kind: "step", remote: true },
      { type: "settle", seq: ++this.#seq, at, key: report.key, outcome },
    ];
  }
}

function outcomeOf(result: StepResults[string]): Outcome {
  if (result.status === "ok") return { status: "ok", value: pack(fromFields(result, "output"), "A step's output") };
  const { name = "Error", message = "The step failed.", code, stack } = result.error ?? {};
  const error = Object.assign(new Error(message), { name, code, stack });
  return { status: "error", error: { name, message, code }, value: pack(error) };
}

/** The execution for a request that has only the contract's fields. */
export function openPlain(
  request: StepRequest,
  known: { id: string; scope: Scope; seeded: string[]; replayTo: number; now: number },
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
        startedAt: known.now,
        // The same for every request of a run, so that its idempotency keys and random numbers hold.
        seed: derive(known.scope.tenant, known.scope.environment, workflowId, runId),
        renewed: [],
        tokens: { base: "", secret: "" },
        seeded: known.seeded,
        said: { count: 0, before: 0 },
      },
    },
  };
}

/** The answer that a job's last report stands for. */
export function entryOf(last: Report, times: Pick<StepEntry, "attempt" | "startedAt" | "finishedAt">): StepEntry {
  const entry = { ...times, runtime: "node" } as const;
  if (last.type === "result" && last.outcome.status === "ok") {
    return { ...entry, status: "ok", ...toFields("output", toEncoded(last.outcome.value)) };
  }
  return { ...entry, status: "err", error: errorOf(last) };
}

function errorOf(last: Report): NonNullable<StepEntry["error"]> {
  const ours = (code: string, message: string): NonNullable<StepEntry["error"]> => ({
    category: "RUNTIME_ERROR",
    code,
    message,
  });
  if (last.type === "crashed") return ours(last.timedOut?.length ? "TIMEOUT" : "PROCESS_CRASHED", last.reason);
  if (last.type === "unavailable") return ours("BUNDLE_LOAD_FAILED", last.reason);
  if (last.type === "broken") return ours(last.error.code ?? "STEP_NOT_EXECUTED", last.error.message);
  if (last.type !== "result" || last.outcome.status !== "error") return ours("CANCELLED", "The step was stopped.");
  const { name, message, code = "STEP_FAILED", stack } = last.outcome.error;
  return { category: code === "TIMEOUT" ? "RUNTIME_ERROR" : "USER_ERROR", code, message, name, stack };
}
