import type { Job } from "@stepwell/sdk/api";
import { and, eq, inArray, lte, type SQL, sql } from "drizzle-orm";
import type { Core } from "../core.ts";
import { scopeOf } from "../database/scoped.ts";
import { causeOf, refusalOf } from "../http/errors.ts";
import { listOf } from "../run-index/keys.ts";
import { actions } from "./actions.ts";
import { jobRuns, jobs } from "./tables.ts";

type JobRow = typeof jobs.$inferSelect;

/** How many runs are acted on at once, and so how often progress is saved. */
const WIDTH = 25;

/** After a crash a job rests this long at most. Two workers on one job only repeat work that is safe to repeat. */
const LEASE_MS = 5_000;

const MAX_AT_ONCE = 16;
const MAX_PROBLEMS = 100;

/** A run that could not be acted on for these reasons is tried again later, not skipped. */
const PASSING = new Set(["unavailable", "rate_limited", "suspended"]);

/** Works through bulk jobs. All it knows of one is in the database, so any control plane can take it up. */
export class JobWorker {
  readonly #core: Core;
  readonly #working = new Map<string, Promise<void>>();
  #closed = false;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Takes the job up unless someone is at it. Resolves when this process stops working on it. */
  start(id: string): Promise<void> {
    const known = this.#working.get(id);
    if (known || this.#closed) return known ?? Promise.resolve();
    const work = this.#work(id)
      .catch((error) => {
        if (refusalOf(error)?.code === "suspended") return;
        this.#core.log("warn", "A bulk job paused.", { jobId: id, error: causeOf(error) });
      })
      .finally(() => this.#working.delete(id));
    this.#working.set(id, work);
    this.#core.defer(work);
    return work;
  }

  async resumeAbandoned(): Promise<void> {
    const abandoned = await this.#core.db
      .select({ id: jobs.id })
      .from(jobs)
      .where(and(eq(jobs.status, "running"), lte(jobs.leasedUntil, Date.now())))
      .orderBy(jobs.leasedUntil)
      .limit(MAX_AT_ONCE);
    for (const { id } of abandoned) void this.start(id);
  }

  /** Jobs stop after their current batch, which the next start may repeat. */
  close(): void {
    this.#closed = true;
  }

  async #work(id: string): Promise<void> {
    let [job] = await this.#core.db
      .update(jobs)
      .set({ leasedUntil: Date.now() + LEASE_MS })
      .where(and(eq(jobs.id, id), eq(jobs.status, "running"), lte(jobs.leasedUntil, Date.now())))
      .returning();
    while (job?.status === "running" && !this.#closed) job = await this.#advance(job);
  }

  /** Acts on the next few runs, and gives the job as it then is. */
  async #advance(job: JobRow): Promise<JobRow | undefined> {
    const { db, requireActive } = this.#core;
    const scope = scopeOf(job.scope);
    await requireActive(scope);
    const ofJob = eq(jobRuns.jobId, job.id);
    const next = await db.select().from(jobRuns).where(ofJob).orderBy(jobRuns.seq).limit(WIDTH);
    const succeeded: number[] = [];
    const skipped: number[] = [];
    const problems: Job["problems"] = [...job.problems];
    let restMs = 0;
    await Promise.all(
      next.map(async ({ seq, runId, workflowId }) => {
        const assignment = {
          jobId: job.id,
          ref: { scope, runId },
          workflowId,
          version: job.workflowVersion ?? undefined,
        };
        try {
          await actions[job.action].perform(this.#core, assignment);
          succeeded.push(seq);
        } catch (error) {
          const refusal = refusalOf(error);
          if (refusal && PASSING.has(refusal.code)) {
            restMs = Math.max(restMs, Math.min(refusal.retryAfterMs ?? 1_000, LEASE_MS / 2));
            return;
          }
          if (!refusal) this.#core.log("error", "A bulk job failed on a run.", { runId, error: causeOf(error) });
          skipped.push(seq);
          const message = refusal?.message.slice(0, 1024) ?? "The server failed. Its log has the cause.";
          if (problems.length < MAX_PROBLEMS) problems.push({ runId, message });
        }
      }),
    );

    // Counting the rows that are still there keeps the totals exact if another worker got to some first.
    const countOf = (seqs: number[]): SQL =>
      sql`(select count(*) from job_runs where job_id = ${job.id} and seq in ${listOf(seqs)})`;
    const isRunning = and(eq(jobs.id, job.id), eq(jobs.status, "running"));
    const [, , , [saved]] = await db.batch([
      db
        .update(jobs)
        .set({
          succeeded: sql`succeeded + ${countOf(succeeded)}`,
          skipped: sql`skipped + ${countOf(skipped)}`,
          problems,
          leasedUntil: Date.now() + LEASE_MS,
        })
        .where(eq(jobs.id, job.id)),
      db.delete(jobRuns).where(and(ofJob, inArray(jobRuns.seq, listOf([...succeeded, ...skipped])))),
      db
        .update(jobs)
        .set({ status: "completed", completedAt: Date.now() })
        .where(and(isRunning, sql`not exists (select 1 from job_runs where job_id = ${job.id})`)),
      db.select().from(jobs).where(eq(jobs.id, job.id)),
    ]);
    if (restMs > 0) await new Promise((resolve) => setTimeout(resolve, restMs));
    return saved;
  }
}
