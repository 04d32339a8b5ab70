import type { Job } from "@stepwell/sdk/api";
import { and, eq, inArray, lte, type SQL, sql } from "drizzle-orm";
import { sqlList } from "../database/database.ts";
import { parseScopePath } from "../database/scope.ts";
import { causeOf, refusalOf } from "../http/errors.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { nextTurn } from "../turns/turns.ts";
import { actions } from "./actions.ts";
import { jobRuns, jobs } from "./tables.ts";

type JobRow = typeof jobs.$inferSelect;

/** How many runs are acted on at once, and so how often progress is saved. */
const BATCH_RUNS = 25;

/**
 * How long a claim on a job lasts, and so the longest pause after a crash. If two workers overlap, they repeat only
 * idempotent work.
 */
const CLAIM_MS = 5_000;

const MAX_RESUMED_JOBS = 16;
const MAX_PROBLEMS = 100;

/** A run that could not be acted on for these reasons is tried again later, not skipped. */
const TRANSIENT_CODES = new Set(["unavailable", "rate_limited", "suspended"]);

/** Works through bulk jobs. A job's whole state is in the database, so any control plane can continue it. */
export class JobWorker {
  readonly #deps: RunDependencies;
  readonly #working = new Map<string, Promise<void>>();
  #closed = false;

  constructor(deps: RunDependencies) {
    this.#deps = deps;
  }

  /** Claims the job unless a worker already has. Resolves when this process stops working on it. */
  start(id: string): Promise<void> {
    const known = this.#working.get(id);
    if (known || this.#closed) return known ?? Promise.resolve();
    const work = this.#work(id)
      .catch((error) => {
        if (refusalOf(error)?.code === "suspended") return;
        this.#deps.log("warn", "A bulk job paused.", { jobId: id, error: causeOf(error) });
      })
      .finally(() => this.#working.delete(id));
    this.#working.set(id, work);
    this.#deps.defer(work);
    return work;
  }

  async resumeAbandoned(): Promise<void> {
    const abandoned = await this.#deps.db
      .select({ id: jobs.id })
      .from(jobs)
      .where(and(eq(jobs.status, "running"), lte(jobs.claimedUntil, Date.now())))
      .orderBy(jobs.claimedUntil)
      .limit(MAX_RESUMED_JOBS);
    for (const { id } of abandoned) void this.start(id);
  }

  /** Jobs stop after their current batch, which the next start may repeat. */
  close(): void {
    this.#closed = true;
  }

  async #work(id: string): Promise<void> {
    let [job] = await this.#deps.db
      .update(jobs)
      .set({ claimedUntil: Date.now() + CLAIM_MS })
      .where(and(eq(jobs.id, id), eq(jobs.status, "running"), lte(jobs.claimedUntil, Date.now())))
      .returning();
    while (job?.status === "running" && !this.#closed) job = await this.#advance(job);
  }

  /** Acts on the next batch of runs, and returns the job's updated row. */
  async #advance(job: JobRow): Promise<JobRow | undefined> {
    const { db, requireActive } = this.#deps;
    const scope = parseScopePath(job.scope);
    await requireActive(scope);
    const ofJob = eq(jobRuns.jobId, job.id);
    const next = await db.select().from(jobRuns).where(ofJob).orderBy(jobRuns.seq).limit(BATCH_RUNS);
    const succeeded: number[] = [];
    const skipped: number[] = [];
    const problems: Job["problems"] = [...job.problems];
    let pauseMs = 0;
    await Promise.all(
      next.map(async ({ seq, runId, workflowId }) => {
        const item = {
          jobId: job.id,
          ref: { scope, runId },
          workflowId,
          version: job.workflowVersion ?? undefined,
        };
        try {
          await actions[job.action].perform(this.#deps, item);
          succeeded.push(seq);
        } catch (error) {
          const refusal = refusalOf(error);
          if (refusal && TRANSIENT_CODES.has(refusal.code)) {
            pauseMs = Math.max(pauseMs, Math.min(refusal.retryAfterMs ?? 1_000, CLAIM_MS / 2));
            return;
          }
          if (!refusal) this.#deps.log("error", "A bulk job failed on a run.", { runId, error: causeOf(error) });
          skipped.push(seq);
          const message = refusal?.message.slice(0, 1024) ?? "The server failed. Its log has the cause.";
          if (problems.length < MAX_PROBLEMS) problems.push({ runId, message });
        }
      }),
    );

    // Counting the rows that are still there keeps the totals exact if another worker got to some first.
    const countOf = (seqs: number[]): SQL =>
      sql`(select count(*) from job_runs where job_id = ${job.id} and seq in ${sqlList(seqs)})`;
    const isRunning = and(eq(jobs.id, job.id), eq(jobs.status, "running"));
    const [, , , [saved]] = await db.batch([
      db
        .update(jobs)
        .set({
          succeeded: sql`succeeded + ${countOf(succeeded)}`,
          skipped: sql`skipped + ${countOf(skipped)}`,
          problems,
          claimedUntil: Date.now() + CLAIM_MS,
        })
        .where(eq(jobs.id, job.id)),
      db.delete(jobRuns).where(and(ofJob, inArray(jobRuns.seq, sqlList([...succeeded, ...skipped])))),
      db
        .update(jobs)
        .set({ status: "completed", completedAt: Date.now() })
        .where(and(isRunning, sql`not exists (select 1 from job_runs where job_id = ${job.id})`)),
      db.select().from(jobs).where(eq(jobs.id, job.id)),
    ]);
    await nextTurn(pauseMs);
    return saved;
  }
}
