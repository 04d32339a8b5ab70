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
import type { Launcher } from "../executor/launcher.ts";
import { DispatchFence } from "./dispatch-fence.ts";
import { ORPHAN_MS, protocolTooNew } from "./executions.ts";
import { type JournalReader, journalOf } from "./journal-pages.ts";
import { entryOf, openPlain, type ResultSource, StepResultSource } from "./plain-step.ts";
import { StepJob } from "./step-job.ts";
import { voyantEntry } from "./voyant.ts";
import { VoyantJournal } from "./voyant-journal.ts";

/** Answers that were collected are remembered for repeats, and past these limits the oldest are dropped. */
const MAX_REMEMBERED = 10_000;
const MAX_REMEMBERED_BYTES = 64 * 1024 * 1024;

interface JobState {
  job: StepJob;
  /** The answer to a plain request. */
  entry?: Promise<StepEntry>;
  cancelDrop?: () => void;
  /** How many requests are waiting for the job's reports. */
  followers: number;
  cancelHandBack?: () => void;
}

/** The steps that a runner was sent by `POST /step`. A repeated request joins the step it names. */
export class StepJobs {
  readonly #launcher: Launcher;
  readonly #readJournal: JournalReader;
  readonly #timers: Timers | undefined;
  readonly #jobs = new Map<string, JobState>();
  readonly #fence = new DispatchFence();
  /** The size of each collected answer, oldest first. */
  readonly #collected = new Map<string, number>();
  #collectedBytes = 0;

  constructor(launcher: Launcher, readJournal: JournalReader, timers?: Timers) {
    this.#launcher = launcher;
    this.#readJournal = readJournal;
    this.#timers = timers;
  }

  /** How many jobs are running, or have a result that nobody has collected. */
  get unfinished(): number {
    return this.#jobs.size - this.#collected.size;
  }

  /** The engine's form: starts or joins the step, and returns its next reports. `hungUp` aborts if the caller goes. */
  async follow(request: StepRequest, follow: StepFollow, hungUp?: AbortSignal): Promise<StepProgress> {
    if (follow.protocol > PROTOCOL)
      return { reports: [{ type: "unavailable", reason: protocolTooNew(follow.protocol) }] };
    const { tenant, environment } = follow.workload.scope;
    const id = `step-${derive(tenant, environment, request.runId, follow.key, request.attempt, follow.dispatch)}`;
    const { isNew, replaces } = this.#fence.pass(follow, id);
    if (replaces !== undefined) this.#drop(replaces);
    const state = this.#jobs.get(id) ?? (isNew && !follow.join ? this.#dispatch(id, request, follow) : undefined);
    if (!state) return { gone: true, reports: [] };
    const { job } = state;
    this.#postponeDrop(id, state);
    if (follow.abort) job.abort();
    const reports = await this.#awaitReports(state, follow, hungUp);
    if (job.over && follow.after + reports.length >= job.log.last) this.#markCollected(id, job);
    return { reports };
  }

  /** The contract's form: answers when the step has ended. Rejects with a `ValueError` or a `Refusal`. */
  async run(request: StepRequest, scope: Scope): Promise<StepEntry> {
    const id = `step-${derive(scope.tenant, scope.environment, request.runId, request.stepId, request.attempt)}`;
    const entries = this.#jobs.has(id) ? [] : await this.#wholeJournal(request);
    return this.#jobs.get(id)?.entry ?? this.#runPlain(id, request, scope, entries);
  }

  close(): void {
    for (const id of this.#jobs.keys()) this.#drop(id);
  }

  /** An engine that hangs up or stops asking may give the step to another runner, so it must not begin here later. */
  async #awaitReports(state: JobState, { after, waitMs }: StepFollow, hungUp?: AbortSignal): Promise<Report[]> {
    const handBack = (): void => state.job.handBack();
    state.cancelHandBack?.();
    state.followers++;
    if (hungUp?.aborted) handBack();
    hungUp?.addEventListener("abort", handBack);
    const reports = await state.job.reportsAfter(after, waitMs);
    hungUp?.removeEventListener("abort", handBack);
    if (--state.followers === 0 && !state.job.over) {
      state.cancelHandBack = (this.#timers ?? backgroundTimers).after(SILENCE_MS, handBack);
    }
    return reports;
  }

  #dispatch(id: string, request: StepRequest, { protocol, workload, run, replayTo, key }: StepFollow): JobState {
    const task = { type: "step", run, replayTo, key, attempt: request.attempt } as const;
    const state = this.#start({
      type: "open",
      id,
      protocol,
      epoch: 0,
      workload,
      task: { ...task, timeoutMs: request.options.timeout },
    });
    void this.#replay(state.job, request, replayTo);
    return state;
  }

  async #replay(job: StepJob, request: StepRequest, replayTo: number): Promise<void> {
    try {
      for await (const entries of journalOf(request, replayTo, this.#readJournal)) {
        if (job.over) return;
        job.feed(entries);
      }
    } catch (error) {
      job.report({ type: "unavailable", reason: journalUnreadable(error) });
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
    const known = { id, scope, seeded: results.keys, replayTo, startedAt: Math.min(startedAt, results.earliest) };
    const open = openPlain(request, known);
    const state: JobState = this.#start(open, (report) => {
      const answer = results.answer(report, startedAt);
      if (answer) queueMicrotask(() => state.job.feed(answer));
      // Only the last report has a reader.
      return !["result", "broken", "crashed", "unavailable"].includes(report.type);
    });
    state.job.feed(entries);
    state.entry = state.job.ended.then((last) => {
      if (last.type === "unavailable") {
        // The step did not run to its end, so a repeat deserves another try.
        this.#drop(id);
      } else {
        this.#postponeDrop(id, state);
        this.#markCollected(id, state.job);
      }
      const entry = entryOf(last, { attempt: request.attempt, startedAt, finishedAt: Date.now() });
      return results instanceof VoyantJournal ? voyantEntry(entry, last, request) : entry;
    });
    return state.entry;
  }

  #start(open: OpenCommand, intercept?: (report: Report) => boolean): JobState {
    const state = { job: new StepJob(this.#launcher, open, this.#timers ?? systemTimers, intercept), followers: 0 };
    this.#jobs.set(open.id, state);
    return state;
  }

  #postponeDrop(id: string, state: JobState): void {
    state.cancelDrop?.();
    state.cancelDrop = (this.#timers ?? backgroundTimers).after(ORPHAN_MS, () => this.#drop(id));
  }

  #markCollected(id: string, job: StepJob): void {
    if (this.#collected.has(id) || !this.#jobs.has(id)) return;
    this.#collected.set(id, job.log.bytes);
    this.#collectedBytes += job.log.bytes;
    for (const oldest of this.#collected.keys()) {
      if (this.#collected.size <= MAX_REMEMBERED && this.#collectedBytes <= MAX_REMEMBERED_BYTES) break;
      this.#drop(oldest);
    }
  }

  #drop(id: string): void {
    const state = this.#jobs.get(id);
    this.#jobs.delete(id);
    this.#collectedBytes -= this.#collected.get(id) ?? 0;
    this.#collected.delete(id);
    state?.cancelDrop?.();
    state?.job.report({ type: "unavailable", reason: "The runner let go of the step." });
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
