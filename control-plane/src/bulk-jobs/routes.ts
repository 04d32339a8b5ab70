import { createJobBody, type Job, job, jobList } from "@stepwell/sdk/api";
import { overLimit } from "@stepwell/sdk/values";
import { Refusal, randomHex, type Scope } from "@stepwell/sdk/wire";
import { and, desc, eq, gt, isNull, not, or, type SQL, sql } from "drizzle-orm";
import type * as z from "zod";
import { deleteAll } from "../database/delete-rows.ts";
import { scopePath } from "../database/scope.ts";
import { noSuchDeployment } from "../deployments/deployments.ts";
import { waitQuery } from "../http/query.ts";
import { type Route, route } from "../http/route.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { nextTurn } from "../turns/turns.ts";
import { actions } from "./actions.ts";
import { jobRuns, jobs } from "./tables.ts";
import type { JobWorker } from "./worker.ts";

const MAX_RUNS = 100_000;
const MAX_RUNNING_JOBS = 10;
const SAMPLE_RUNS = 10;
const LISTED_JOBS = 100;

/** A job is stored as cancelled, with no end, until all its runs are. So a crash cannot start half a job. */
const UNFILLED = sql`(${eq(jobs.status, "cancelled")} and ${isNull(jobs.completedAt)})`;

/** For this long an unfilled job counts as running. */
const FILLING_MS = 60_000;

export function jobRoutes(
  { db, turns, catalog, audit, idempotent }: RunDependencies,
  index: RunIndex,
  worker: JobWorker,
): Route[] {
  return [
    route("POST", "/api/jobs", {
      summary: "Cancel, retrigger, resume, delete or migrate every run that matches a filter",
      list: true,
      access: "admin",
      body: createJobBody,
      answer: job,
      async handle(call) {
        const { principal, body } = call;
        if (body.dryRun) return (await plan(principal.scope, body)).preview;
        return idempotent(call, async () => {
          const created = await create(principal.scope, body);
          void worker.start(created.id);
          const detail = { filter: JSON.stringify(body.filter).slice(0, 2048), total: created.total };
          await audit(call, { action: `job.${body.action}`, target: created.id, detail });
          return created;
        });
      },
    }),
    route("GET", "/api/jobs", {
      summary: "List the latest bulk jobs",
      list: true,
      access: "admin",
      answer: jobList,
      async handle({ principal }) {
        const own = and(eq(jobs.scope, scopePath(principal.scope)), not(UNFILLED));
        const rows = await db.select().from(jobs).where(own).orderBy(desc(jobs.createdAt)).limit(LISTED_JOBS);
        return { jobs: rows.map(jobOf) };
      },
    }),
    route("GET", "/api/jobs/:id", {
      summary: "Get a bulk job's progress, or with `wait` hold the answer until it ends",
      access: "admin",
      query: waitQuery,
      answer: job,
      async handle({ principal: { scope }, params: { id }, query: { wait = 0 } }) {
        const deadline = Date.now() + wait;
        let found = await find(scope, id);
        while (found.status === "running" && Date.now() < deadline) {
          await settledOrDeadline(worker.start(id), deadline);
          found = await find(scope, id);
          // Another control plane has claimed the job, so poll the database.
          if (found.status === "running") await settledOrDeadline(undefined, Math.min(deadline, Date.now() + 500));
        }
        return found;
      },
    }),
    route("POST", "/api/jobs/:id/cancel", {
      summary: "Stop a bulk job. What it has done stays done",
      access: "admin",
      answer: job,
      async handle(call) {
        const { scope } = call.principal;
        const { id } = await find(scope, call.params.id);
        const [stopped] = await db
          .update(jobs)
          .set({ status: "cancelled", completedAt: Date.now() })
          .where(and(eq(jobs.id, id), eq(jobs.status, "running")))
          .returning({ id: jobs.id });
        if (stopped) {
          // The worker saves its last batch first, so that the totals say what was done.
          await worker.start(id);
          await deleteAll(db, jobRuns, eq(jobRuns.jobId, id));
          await audit(call, { action: "job.stop", target: id });
        }
        return find(scope, id);
      },
    }),
  ];

  /** A preview of a job, and the `from … where …` clauses that select its runs in slices, newest first. */
  async function plan(scope: Scope, body: z.output<typeof createJobBody>): Promise<{ preview: Job; sources: SQL[] }> {
    const { statuses, needsVersion } = actions[body.action];
    const version = needsVersion ? (await catalog.deployment(scope, body.workflowVersion))?.version : null;
    if (version === undefined) throw noSuchDeployment(body.workflowVersion);
    const status = statuses.filter((candidate) => body.filter.status?.includes(candidate) ?? true);
    const selection = await index.select(scope, { ...body.filter, status });
    const sources: SQL[] = [];
    const sample: string[] = [];
    let total = 0;
    for await (const slice of index.slices(scope, selection)) {
      const source = body.action === "migrate" ? sql`${slice} and r.version != ${version}` : slice;
      const [[counted], newest] = await turns.take(scope.tenant, () =>
        db.batch([
          db.all<[number]>(sql`select count(*) ${source}`),
          db.all<[string]>(
            sql`select r.id ${source} order by ${selection.newestFirst} limit ${SAMPLE_RUNS - sample.length}`,
          ),
        ]),
      );
      sources.push(source);
      sample.push(...newest.flat());
      total += counted?.[0] ?? 0;
    }
    if (total > MAX_RUNS) {
      const size = overLimit("The job", total, MAX_RUNS, "runs");
      throw new Refusal("too_large", `${size} Split it with \`since\` and \`until\`.`);
    }
    const preview: Job = {
      id: "",
      action: body.action,
      filter: body.filter,
      workflowVersion: version,
      status: "preview",
      total,
      succeeded: 0,
      skipped: 0,
      problems: [],
      sample,
      createdAt: Date.now(),
      completedAt: null,
    };
    return { preview, sources };
  }

  /** Stores the job with the ids of its runs, so that it never acts on one that came to match later. */
  async function create(scope: Scope, body: z.output<typeof createJobBody>): Promise<Job> {
    const { preview, sources } = await plan(scope, body);
    const id = `job_${randomHex(12)}`;
    await turns.take(scope.tenant, async () => {
      await requireRoom(scope);
      await db.insert(jobs).values({ ...preview, id, scope: scopePath(scope), status: "cancelled", claimedUntil: 0 });
    });
    const { newestFirst } = actions[body.action];
    const order = sql.raw(newestFirst ? "desc" : "asc");
    for (const source of newestFirst ? sources : sources.reverse()) {
      await index.query(
        scope,
        sql`insert into job_runs (job_id, run_id, workflow_id)
          select ${id}, r.id, r.workflow_id ${source} order by r.created_at ${order}, r.seq ${order}`,
      );
      await nextTurn();
    }
    const total = sql`(select count(*) from job_runs where job_id = ${id})`;
    await db.update(jobs).set({ status: "running", total }).where(eq(jobs.id, id));
    return find(scope, id);
  }

  async function requireRoom(scope: Scope): Promise<void> {
    const active = or(eq(jobs.status, "running"), and(UNFILLED, gt(jobs.createdAt, Date.now() - FILLING_MS)));
    const running = await db.$count(jobs, and(active, eq(jobs.scope, scopePath(scope))));
    if (running < MAX_RUNNING_JOBS) return;
    const size = overLimit("The number of running jobs", running + 1, MAX_RUNNING_JOBS, "with this one");
    throw new Refusal("rate_limited", `${size} Wait for one to end, or cancel one.`, 5_000);
  }

  async function find(scope: Scope, id: string): Promise<Job> {
    const [row] = await db
      .select()
      .from(jobs)
      .where(and(eq(jobs.id, id), eq(jobs.scope, scopePath(scope))));
    if (!row) throw new Refusal("not_found", `There is no job ${JSON.stringify(id.slice(0, 64))} in this environment.`);
    return jobOf(row);
  }
}

function jobOf({ scope, claimedUntil, ...shown }: typeof jobs.$inferSelect): Job {
  return shown;
}

/** Resolves when `work` does, or at the deadline. */
function settledOrDeadline(work: Promise<void> | undefined, deadline: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, deadline - Date.now());
    void work?.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
