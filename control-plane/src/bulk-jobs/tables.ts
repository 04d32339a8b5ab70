import type { Job, JobAction, RunFilter } from "@stepwell/sdk/api";
import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const jobs = sqliteTable(
  "jobs",
  {
    id: text("id").primaryKey(),
    scope: text("scope").notNull(),
    action: text("action").$type<JobAction>().notNull(),
    filter: text("filter", { mode: "json" }).$type<RunFilter>().notNull(),
    workflowVersion: text("workflow_version"),
    status: text("status", { enum: ["running", "completed", "cancelled"] }).notNull(),
    total: integer("total").notNull(),
    succeeded: integer("succeeded").notNull(),
    skipped: integer("skipped").notNull(),
    problems: text("problems", { mode: "json" }).$type<Job["problems"]>().notNull(),
    sample: text("sample", { mode: "json" }).$type<string[]>().notNull(),
    createdAt: integer("created_at").notNull(),
    completedAt: integer("completed_at"),
    /** Until then, no other control plane can claim the job. The column's name has nothing to do with a run's lease. */
    claimedUntil: integer("leased_until").notNull(),
  },
  (job) => [index("jobs_by_scope").on(job.scope, job.createdAt), index("jobs_by_status").on(job.status, job.createdAt)],
);

/** The runs that a job has yet to act on, in order. */
export const jobRuns = sqliteTable(
  "job_runs",
  {
    seq: integer("seq").primaryKey(),
    jobId: text("job_id").notNull(),
    runId: text("run_id").notNull(),
    workflowId: text("workflow_id").notNull(),
  },
  (row) => [index("job_runs_by_job").on(row.jobId)],
);
