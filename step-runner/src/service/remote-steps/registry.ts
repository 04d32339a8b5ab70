import type { JournalEntry, Report, Scope, StepEntry, StepFollow, StepProgress, StepRequest } from "@stepwell/sdk/wire";
import { backgroundTimers, derive, messageOf, Refusal, randomHex, type Timers } from "@stepwell/sdk/wire";
import { reportBytes } from "../../executor/report-bytes.ts";
import { type Executions, ORPHAN_MS } from "../executions.ts";
import { type JournalReader, journalOf } from "./journal-pages.ts";
import { entryOf, openPlain, type ResultSource, StepResultSource } from "./plain-request.ts";
import { RemoteStep } from "./remote-step.ts";
import { voyantEntry } from "./voyant.ts";
import { VoyantJournal } from "./voyant-journal.ts";

/** Answers that were collected are remembered for repeats, and past these limits the oldest are dropped. */
const MAX_REMEMBERED = 10_000;
const MAX_REMEMBERED_BYTES = 64 * 1024 * 1024;

interface TrackedStep {
  step: RemoteStep;
  /** The answer to a plain request. */
  entry?: Promise<StepEntry>;
  cancelForget?: () => void;
}

/** Serves `POST /step` from the runner's executions. A repeated request joins the step it names, or gets its answer. */
export class RemoteStepRegistry {
  readonly #executions: Executions;
  readonly #readJournal: JournalReader;
  readonly #timers: Timers | undefined;
  readonly #steps = new Map<string, TrackedStep>();
  /** The size of each collected answer, oldest first. */
  readonly #collected = new Map<string, number>();
  #collectedBytes = 0;

  constructor(executions: Executions, readJournal: JournalReader, timers?: Timers) {
    this.#executions = executions;
    this.#readJournal = readJournal;
    this.#timers = timers;
  }

  /**
   * For a server of release 0.1.0: starts or joins the step, and returns its next reports. `hungUp` aborts if the caller
   * goes. The dispatch's name is the execution's id, so once that server is upgraded it attaches to the step.
   */
  async follow(request: StepRequest, follow: StepFollow, hungUp?: AbortSignal): Promise<StepProgress> {
    const key = `followed-${follow.dispatch}`;
    const known = this.#steps.get(key);
    const state = known ?? this.#track(key, follow.dispatch);
    const { step } = state;
    if (known || follow.join) step.attach();
    else void this.#dispatch(step, request, follow);
    this.#forgetLater(key, state);
    if (follow.abort) step.abort();
    const progress = await step.reportsAfter(follow.after, follow.waitMs, hungUp);
    if (progress.gone) this.#forget(key);
    else if (!hungUp?.aborted && step.last && progress.reports.includes(step.last))
      this.#markCollected(key, step, progress);
    return progress;
  }

  /** For a plain request: answers when the step has ended. Rejects with a `ValueError` or a `Refusal`. */
  async run(request: StepRequest, scope: Scope): Promise<StepEntry> {
    const key = `step-${derive(scope.tenant, scope.environment, request.runId, request.stepId, request.attempt)}`;
    const entries = this.#steps.has(key) ? [] : await this.#wholeJournal(request);
    return this.#steps.get(key)?.entry ?? this.#runPlain(key, request, scope, entries);
  }

  close(): void {
    for (const [key, { step }] of this.#steps) {
      step.close();
      this.#forget(key);
    }
  }

  async #dispatch(step: RemoteStep, request: StepRequest, follow: StepFollow): Promise<void> {
    const { dispatch: id, protocol, workload, run, replayTo, key } = follow;
    const epoch = Number(/\.(\d+)$/.exec(id)?.[1] ?? 0);
    const task = {
      type: "step",
      run,
      replayTo,
      key,
      attempt: request.attempt,
      timeoutMs: request.options.timeout,
    } as const;
    step.open({ type: "open", id, protocol, epoch, workload, task });
    try {
      for await (const entries of journalOf(request, replayTo, this.#readJournal)) {
        if (step.last) return;
        step.feed(entries);
      }
    } catch (error) {
      step.close(journalUnreadable(error));
    }
  }

  async #wholeJournal(request: StepRequest): Promise<JournalEntry[]> {
    const pages: JournalEntry[][] = [];
    try {
      for await (const entries of journalOf(request, Infinity, this.#readJournal)) pages.push(entries);
    } catch (error) {
      throw new Refusal("unavailable", journalUnreadable(error));
    }
    return pages.flat();
  }

  #runPlain(key: string, request: StepRequest, scope: Scope, entries: JournalEntry[]): Promise<StepEntry> {
    const startedAt = Date.now();
    const results = resultSourceOf(request, entries);
    const replayTo = entries.at(-1)?.seq ?? 0;
    const known = { id: randomHex(), scope, results, replayTo, startedAt: Math.min(startedAt, results.earliest) };
    const open = openPlain(request, known);
    const state = this.#track(key, open.id);
    state.step.open(open);
    state.step.feed(entries);
    state.entry = answerUntilEnd(state.step, results, startedAt).then((last) => {
      if (last.type === "unavailable") {
        // The step did not run to its end, so a repeat deserves another try.
        state.step.close();
        this.#forget(key);
      } else {
        this.#forgetLater(key, state);
        this.#markCollected(key, state.step, { reports: [last] });
      }
      const entry = entryOf(last, { attempt: request.attempt, startedAt, finishedAt: Date.now() });
      return results instanceof VoyantJournal ? voyantEntry(entry, last, request) : entry;
    });
    return state.entry;
  }

  #track(key: string, executionId: string): TrackedStep {
    const state = { step: new RemoteStep(executionId, this.#executions, this.#timers) };
    this.#steps.set(key, state);
    return state;
  }

  /** The caller has the step's end, so its execution can go. The answer is kept in case it was lost on the way. */
  #markCollected(key: string, step: RemoteStep, { reports }: StepProgress): void {
    if (this.#collected.has(key) || !this.#steps.has(key)) return;
    step.close();
    const bytes = reports.reduce((sum, report) => sum + reportBytes(report), 0);
    this.#collected.set(key, bytes);
    this.#collectedBytes += bytes;
    for (const oldest of this.#collected.keys()) {
      if (this.#collected.size <= MAX_REMEMBERED && this.#collectedBytes <= MAX_REMEMBERED_BYTES) break;
      this.#forget(oldest);
    }
  }

  #forgetLater(key: string, state: TrackedStep): void {
    state.cancelForget?.();
    state.cancelForget = (this.#timers ?? backgroundTimers).after(ORPHAN_MS, () => this.#forget(key));
  }

  /** Leaves the execution, if it is still there, to whoever attaches to it. */
  #forget(key: string): void {
    const state = this.#steps.get(key);
    this.#steps.delete(key);
    this.#collectedBytes -= this.#collected.get(key) ?? 0;
    this.#collected.delete(key);
    state?.cancelForget?.();
    state?.step.disconnect();
  }
}

/** Answers a plain step's reports from the request's results, and resolves with its last report. */
async function answerUntilEnd(step: RemoteStep, results: ResultSource, now: number): Promise<Report> {
  for (let after = 0; ; ) {
    const { gone, reports } = await step.reportsAfter(after);
    if (gone) step.close();
    if (step.last) return step.last;
    step.feed(reports.flatMap((report) => results.answer(report, now) ?? []));
    after += reports.length;
  }
}

function resultSourceOf(request: StepRequest, entries: JournalEntry[]): ResultSource {
  if (entries.length > 0) return new StepResultSource({}, request.stepId);
  const { stepResults = {}, waitpointsResolved } = request.journal ?? {};
  return waitpointsResolved ? new VoyantJournal(request) : new StepResultSource(stepResults, request.stepId);
}

function journalUnreadable(error: unknown): string {
  return `The runner could not read the run's journal. ${messageOf(error)}`.slice(0, 4096);
}
