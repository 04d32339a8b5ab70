import { sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";

// In these tables `scope` is `<tenant>/<environment>`.

/** One row for each run. Every SQL index ends implicitly in `seq`, the rowid. */
export const runs = sqliteTable(
  "runs",
  {
    /** Orders runs that were created in the same millisecond. */
    seq: integer("seq").primaryKey(),
    scope: text("scope").notNull(),
    id: text("id").notNull(),
    revision: integer("revision").notNull(),
    /** The sequence number of the row's last change, among all the changes of its environment. */
    position: integer("position").notNull(),
    changedAt: integer("changed_at").notNull(),
    workflowId: text("workflow_id").notNull(),
    version: text("version").notNull(),
    /** A run's status, or `deleted` for a tombstone. */
    status: text("status").notNull(),
    createdAt: integer("created_at").notNull(),
    completedAt: integer("completed_at"),
    /** When an unfinished run is next poked, when an ended one ended, or when a deleted one was deleted. */
    sweepAt: integer("sweep_at").notNull(),
    parent: text("parent"),
    failure: text("failure"),
    steps: integer("steps").notNull(),
    computeMs: integer("compute_ms").notNull(),
    storedBytes: integer("stored_bytes").notNull(),
    /** Its rows of `run_marks`, as a JSON array. */
    marks: text("marks").notNull(),
    /** The run as a list shows it, in JSON. Last, so that reading any other column never pages through it. */
    run: text("run").notNull(),
  },
  (run) => [
    uniqueIndex("runs_by_id").on(run.scope, run.id),
    index("runs_by_status").on(run.scope, run.status, run.createdAt),
    index("runs_by_workflow").on(run.scope, run.workflowId, run.status, run.createdAt),
    index("runs_by_version").on(run.scope, run.version, run.status, run.createdAt),
    index("runs_by_parent").on(run.scope, run.parent, run.status, run.createdAt).where(sql`parent is not null`),
    index("runs_by_failure").on(run.scope, run.failure, run.status, run.createdAt).where(sql`failure is not null`),
    index("runs_by_position").on(run.scope, run.position),
    index("runs_by_sweep").on(run.scope, run.status, run.sweepAt),
  ],
);

/** A tag or a label of a run. */
export const runMarks = sqliteTable(
  "run_marks",
  {
    scope: text("scope").notNull(),
    mark: text("mark").notNull(),
    createdAt: integer("created_at").notNull(),
    seq: integer("seq").notNull(),
  },
  (row) => [uniqueIndex("run_marks_by_mark").on(row.scope, row.mark, row.createdAt, row.seq)],
);

export const runPositions = sqliteTable("run_positions", {
  scope: text("scope").primaryKey(),
  position: integer("position").notNull(),
});

/** Totals of the stored runs, so that counting reads no row of `runs`. */
export const runCounts = sqliteTable(
  "run_counts",
  {
    scope: text("scope").notNull(),
    workflowId: text("workflow_id").notNull(),
    status: text("status").notNull(),
    runs: integer("runs").notNull(),
    storedBytes: integer("stored_bytes").notNull(),
  },
  (row) => [primaryKey({ columns: [row.scope, row.workflowId, row.status] })],
);

/** Runs created and ended, by the minute and by the hour. Deleting a run leaves its history here. */
export const runHistory = sqliteTable(
  "run_history",
  {
    scope: text("scope").notNull(),
    resolutionMs: integer("resolution_ms").notNull(),
    at: integer("at").notNull(),
    workflowId: text("workflow_id").notNull(),
    event: text("event", { enum: ["created", "completed", "failed", "cancelled"] }).notNull(),
    /** Completed runs of nearly the same duration share a bin. */
    bin: integer("bin").notNull(),
    runs: integer("runs").notNull(),
    totalMs: integer("total_ms").notNull(),
  },
  (row) => [primaryKey({ columns: [row.scope, row.resolutionMs, row.at, row.workflowId, row.event, row.bin] })],
);

export const usage = sqliteTable(
  "usage",
  {
    scope: text("scope").notNull(),
    /** `YYYY-MM-DD`, in UTC. */
    day: text("day").notNull(),
    runs: integer("runs").notNull(),
    steps: integer("steps").notNull(),
    computeMs: integer("compute_ms").notNull(),
  },
  (row) => [primaryKey({ columns: [row.scope, row.day] })],
);
