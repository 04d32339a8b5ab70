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
import { backgroundTimers, derive, PROTOCOL, Refusal, SILENCE_MS, systemTimers, type Timers } from "@stepwell/sdk/wire";
import type { Launcher } from "../executor/launcher.ts";
import { DispatchFence } from "./dispatch-fence.ts";
import { ORPHAN_MS, tooNew } from "./executions.ts";
import { type JournalReader, journalOf } from "./journal-pages.ts";
import { entryOf, openPlain, type SeedSource, Seeds } from "./plain-step.ts";
import { StepJob } from "./step-job.ts";
import { voyantEntry } from "./voyant.ts";
import { VoyantJournal } from "./voyant-journal.ts";

/** Answers that were collected are remembered for repeats, the oldest giving way past these. */
const MAX_REMEMBERED = 10_000;
const MAX_REMEMBERED_BYTES = 64 * 1024 * 1024;

interface Tracked {
  job: StepJob;
  /** The answer to a plain request. */
  entry?: Promise<StepEntry>;
  cancelDrop?: () => void;
  /** How many requests are waiting for its news. */
  followers: number;
  cancelHandBack?: () => void;
}

/** The steps that a runner was sent by `POST /step`. A repeated request joins the step it names. */
export class StepJobs {
  readonly #launcher: Launcher;
  readonly #readJournal: JournalReader;
  readonly #timers: Timers | undefined;
  readonly #jobs = new Map<string, Tracked>();
  readonly #fence = new DispatchFence();
  /** The size of each collected answer, oldest first. */
  readonly #collected = new Map<string, number>();
  #collectedBytes = 0;

  constructor(launcher: Launcher, readJournal: JournalReader, timers?: Timers) {
    this.#launcher = launcher;
    this.#readJournal = readJournal;
    this.#timers = timers;
  }

  /** How many are at work, or have a result that nobody has collected. */
  get unfinished(): number {
    return this.#jobs.size - this.#collected.size;
  }

  /** The engine's form: starts or joins the step, and answers once there is news. `hungUp` aborts if the caller goes. */
  async follow(request: StepRequest, follow: StepFollow, hungUp?: AbortSignal): Promise<StepProgress> {
    if (follow.protocol > PROTOCOL) return { reports: [{ type: "unavailable", reason: tooNew(follow.protocol) }] };
    const { tenant, environment } = follow.workload.scope;
    const id = `step-${derive(tenant, environment, request.runId, follow.key, request.attempt, follow.dispatch)}`;
    const { isNew, replaces } = this.#fence.pass(follow, id);
    if (replaces !== undefined) this.#drop(replaces);
    const tracked = this.#jobs.get(id) ?? (isNew && !follow.join ? this.#dispatch(id, request, follow) : undefined);
    if (!tracked) return { gone: true, reports: [] };
    const { job } = tracked;
    this.#keep(id, tracked);
    if (follow.abort) job.abort();
    const reports = await this.#awaitNews(tracked, follow, hungUp);
    if (job.over && follow.after + reports.length >= job.log.last) this.#collect(id, job);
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
  async #awaitNews(tracked: Tracked, { after, waitMs }: StepFollow, hungUp?: AbortSignal): Promise<Report[]> {
    const handBack = (): void => tracked.job.handBack();
    tracked.cancelHandBack?.();
    tracked.followers++;
    if (hungUp?.aborted) handBack();
    hungUp?.addEventListener("abort", handBack);
    const reports = await tracked.job.reportsAfter(after, waitMs);
    hungUp?.removeEventListener("abort", handBack);
    if (--tracked.followers === 0 && !tracked.job.over) {
      tracked.cancelHandBack = (this.#timers ?? backgroundTimers).after(SILENCE_MS, handBack);
    }
    return reports;
  }

  #dispatch(id: string, request: StepRequest, { protocol, workload, run, replayTo, key }: StepFollow): Tracked {
    const task = { type: "step", run, replayTo, key, attempt: request.attempt } as const;
    const tracked = this.#start({
      type: "open",
      id,
      protocol,
      epoch: 0,
      workload,
      task: { ...task, timeoutMs: request.options.timeout },
    });
    void this.#replay(tracked.job, request, replayTo);
    return tracked;
  }

  async #replay(job: StepJob, request: StepRequest, replayTo: number): Promise<void> {
    try {
      for await (const entries of journalOf(request, replayTo, this.#readJournal)) {
        if (job.over) return;
        job.feed(entries);
      }
    } catch (error) {
      job.report({ type: "unavailable", reason: unreadable(error) });
    }
  }

  async #wholeJournal(request: StepRequest): Promise<JournalEntry[]> {
    const pages: JournalEntry[][] = [];
    try {
      for await (const entries of journalOf(request, Infinity, this.#readJournal)) pages.push(entries);
    } catch (error) {
      throw new Refusal("unavailable", unreadable(error));
    }
    return pages.flat();
  }

  #runPlain(id: string, request: StepRequest, scope: Scope, entries: JournalEntry[]): Promise<StepEntry> {
    const startedAt = Date.now();
    const seeds = seedsOf(request, entries);
    const replayTo = entries.at(-1)?.seq ?? 0;
    const known = { id, scope, seeded: seeds.keys, replayTo, startedAt: Math.min(startedAt, seeds.earliest) };
    const open = openPlain(request, known);
    const tracked: Tracked = this.#start(open, (report) => {
      const answer = seeds.answer(report, startedAt);
      if (answer) queueMicrotask(() => tracked.job.feed(answer));
      // Only the last report has a reader.
      return !["result", "broken", "crashed", "unavailable"].includes(report.type);
    });
    tracked.job.feed(entries);
    tracked.entry = tracked.job.ended.then((last) => {
      if (last.type === "unavailable") {
        // The step did not run to its end, so a repeat deserves another try.
        this.#drop(id);
      } else {
        this.#keep(id, tracked);
        this.#collect(id, tracked.job);
      }
      const entry = entryOf(last, { attempt: request.attempt, startedAt, finishedAt: Date.now() });
      return seeds instanceof VoyantJournal ? voyantEntry(entry, last, request) : entry;
    });
    return tracked.entry;
  }

  #start(open: OpenCommand, intercept?: (report: Report) => boolean): Tracked {
    const tracked = { job: new StepJob(this.#launcher, open, this.#timers ?? systemTimers, intercept), followers: 0 };
    this.#jobs.set(open.id, tracked);
    return tracked;
  }

  #keep(id: string, tracked: Tracked): void {
    tracked.cancelDrop?.();
    tracked.cancelDrop = (this.#timers ?? backgroundTimers).after(ORPHAN_MS, () => this.#drop(id));
  }

  #collect(id: string, job: StepJob): void {
    if (this.#collected.has(id) || !this.#jobs.has(id)) return;
    this.#collected.set(id, job.log.bytes);
    this.#collectedBytes += job.log.bytes;
    for (const oldest of this.#collected.keys()) {
      if (this.#collected.size <= MAX_REMEMBERED && this.#collectedBytes <= MAX_REMEMBERED_BYTES) break;
      this.#drop(oldest);
    }
  }

  #drop(id: string): void {
    const tracked = this.#jobs.get(id);
    this.#jobs.delete(id);
    this.#collectedBytes -= this.#collected.get(id) ?? 0;
    this.#collected.delete(id);
    tracked?.cancelDrop?.();
    tracked?.job.report({ type: "unavailable", reason: "The runner let go of the step." });
  }
}

function seedsOf(request: StepRequest, entries: JournalEntry[]): SeedSource {
  if (entries.length > 0) return new Seeds({}, request.stepId);
  const { stepResults = {}, waitpointsResolved } = request.journal ?? {};
  return waitpointsResolved ? new VoyantJournal(request) : new Seeds(stepResults, request.stepId);
}

function unreadable(error: unknown): string {
  return `The runner could not read the run's journal. ${error instanceof Error ? error.message : ""}`.slice(0, 4096);
}
