import type {
  JournalEntry,
  OpenCommand,
  Report,
  Scope,
  StepEntry,
  StepFollow,
  StepProgress,
  StepRequest,
} from "@stepwell/sdk/wire";
import {
  backgroundTimers,
  derive,
  messageOf,
  PROTOCOL,
  Refusal,
  SILENCE_MS,
  systemTimers,
  type Timers,
} from "@stepwell/sdk/wire";
import type { Launcher } from "../../executor/launcher.ts";
import { ORPHAN_MS, protocolTooNew } from "../executions.ts";
import { DispatchFence } from "./dispatch-fence.ts";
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
  cancelDrop?: () => void;
  /** How many requests are waiting for the step's reports. */
  followers: number;
  cancelHandBack?: () => void;
}

/** The steps that a runner was sent by `POST /step`. A repeated request joins the step it names. */
export class RemoteStepRegistry {
  readonly #launcher: Launcher;
  readonly #readJournal: JournalReader;
  readonly #timers: Timers | undefined;
  readonly #steps = new Map<string, TrackedStep>();
  readonly #fence = new DispatchFence();
  /** The size of each collected answer, oldest first. */
  readonly #collected = new Map<string, number>();
  #collectedBytes = 0;

  constructor(launcher: Launcher, readJournal: JournalReader, timers?: Timers) {
    this.#launcher = launcher;
    this.#readJournal = readJournal;
    this.#timers = timers;
  }

  /** How many steps are running, or have a result that nobody has collected. */
  get unfinished(): number {
    return this.#steps.size - this.#collected.size;
  }

  /** For a run actor: starts or joins the step, and returns its next reports. `hungUp` aborts if the caller goes. */
  async follow(request: StepRequest, follow: StepFollow, hungUp?: AbortSignal): Promise<StepProgress> {
    if (follow.protocol > PROTOCOL)
      return { reports: [{ type: "unavailable", reason: protocolTooNew(follow.protocol) }] };
    const { tenant, environment } = follow.workload.scope;
    const id = `step-${derive(tenant, environment, request.runId, follow.key, request.attempt, follow.dispatch)}`;
    const { isNew, replaces } = this.#fence.pass(follow, id);
    if (replaces !== undefined) this.#drop(replaces);
    const state = this.#steps.get(id) ?? (isNew && !follow.join ? this.#dispatch(id, request, follow) : undefined);
    if (!state) return { gone: true, reports: [] };
    const { step } = state;
    this.#postponeDrop(id, state);
    if (follow.abort) step.abort();
    const reports = await this.#awaitReports(state, follow, hungUp);
    if (step.over && follow.after + reports.length >= step.log.last) this.#markCollected(id, step);
    return { reports };
  }

  /** For a plain request: answers when the step has ended. Rejects with a `ValueError` or a `Refusal`. */
  async run(request: StepRequest, scope: Scope): Promise<StepEntry> {
    const id = `step-${derive(scope.tenant, scope.environment, request.runId, request.stepId, request.attempt)}`;
    const entries = this.#steps.has(id) ? [] : await this.#wholeJournal(request);
    return this.#steps.get(id)?.entry ?? this.#runPlain(id, request, scope, entries);
  }

  close(): void {
    for (const id of this.#steps.keys()) this.#drop(id);
  }

  /** A run actor that hangs up or stops asking may give the step to another runner, so it must not begin here later. */
  async #awaitReports(state: TrackedStep, { after, waitMs }: StepFollow, hungUp?: AbortSignal): Promise<Report[]> {
    const handBack = (): void => state.step.handBack();
    state.cancelHandBack?.();
    state.followers++;
    if (hungUp?.aborted) handBack();
    hungUp?.addEventListener("abort", handBack);
    const reports = await state.step.reportsAfter(after, waitMs);
    hungUp?.removeEventListener("abort", handBack);
    if (--state.followers === 0 && !state.step.over) {
      state.cancelHandBack = (this.#timers ?? backgroundTimers).after(SILENCE_MS, handBack);
    }
    return reports;
  }

  #dispatch(id: string, request: StepRequest, { protocol, workload, run, replayTo, key }: StepFollow): TrackedStep {
    const task = { type: "step", run, replayTo, key, attempt: request.attempt } as const;
    const state = this.#start({
      type: "open",
      id,
      protocol,
      epoch: 0,
      workload,
      task: { ...task, timeoutMs: request.options.timeout },
    });
    void this.#replay(state.step, request, replayTo);
    return state;
  }

  async #replay(step: RemoteStep, request: StepRequest, replayTo: number): Promise<void> {
    try {
      for await (const entries of journalOf(request, replayTo, this.#readJournal)) {
        if (step.over) return;
        step.feed(entries);
      }
    } catch (error) {
      step.report({ type: "unavailable", reason: journalUnreadable(error) });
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

  #runPlain(id: string, request: StepRequest, scope: Scope, entries: JournalEntry[]): Promise<StepEntry> {
    const startedAt = Date.now();
    const results = resultSourceOf(request, entries);
    const replayTo = entries.at(-1)?.seq ?? 0;
    const known = { id, scope, results, replayTo, startedAt: Math.min(startedAt, results.earliest) };
    const open = openPlain(request, known);
    const state: TrackedStep = this.#start(open, (report) => {
      const answer = results.answer(report, startedAt);
      if (answer) queueMicrotask(() => state.step.feed(answer));
      // Only the last report has a reader.
      return !["result", "broken", "crashed", "unavailable"].includes(report.type);
    });
    state.step.feed(entries);
    state.entry = state.step.ended.then((last) => {
      if (last.type === "unavailable") {
        // The step did not run to its end, so a repeat deserves another try.
        this.#drop(id);
      } else {
        this.#postponeDrop(id, state);
        this.#markCollected(id, state.step);
      }
      const entry = entryOf(last, { attempt: request.attempt, startedAt, finishedAt: Date.now() });
      return results instanceof VoyantJournal ? voyantEntry(entry, last, request) : entry;
    });
    return state.entry;
  }

  #start(open: OpenCommand, intercept?: (report: Report) => boolean): TrackedStep {
    const state = { step: new RemoteStep(this.#launcher, open, this.#timers ?? systemTimers, intercept), followers: 0 };
    this.#steps.set(open.id, state);
    return state;
  }

  #postponeDrop(id: string, state: TrackedStep): void {
    state.cancelDrop?.();
    state.cancelDrop = (this.#timers ?? backgroundTimers).after(ORPHAN_MS, () => this.#drop(id));
  }

  #markCollected(id: string, step: RemoteStep): void {
    if (this.#collected.has(id) || !this.#steps.has(id)) return;
    this.#collected.set(id, step.log.bytes);
    this.#collectedBytes += step.log.bytes;
    for (const oldest of this.#collected.keys()) {
      if (this.#collected.size <= MAX_REMEMBERED && this.#collectedBytes <= MAX_REMEMBERED_BYTES) break;
      this.#drop(oldest);
    }
  }

  #drop(id: string): void {
    const state = this.#steps.get(id);
    this.#steps.delete(id);
    this.#collectedBytes -= this.#collected.get(id) ?? 0;
    this.#collected.delete(id);
    state?.cancelDrop?.();
    state?.step.report({ type: "unavailable", reason: "The runner let go of the step." });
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
