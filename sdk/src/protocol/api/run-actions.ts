import * as z from "zod";
import { runSeed } from "../wire/execution.ts";
import { count, name } from "../wire/fields.ts";
import { journalEntry } from "../wire/journal.ts";
import { compatibility, runStatus } from "../wire/runs.ts";
import { runFilter } from "./run-queries.ts";

export const checkRunsBody = z.strictObject({
  /** A stored deployment, which need not be the current one. */
  workflowVersion: name,
  /** Every run by default, newest first. */
  filter: runFilter.optional(),
  cursor: z.string().max(256).optional(),
  limit: z.number().int().min(1).max(100).optional(),
});
export type CheckRunsBody = z.input<typeof checkRunsBody>;

export const checkedRun = compatibility.extend({
  runId: z.string(),
  workflowId: z.string(),
  /** The version that the run is on. */
  workflowVersion: z.string(),
  status: runStatus,
});
export type CheckedRun = z.infer<typeof checkedRun>;

export const checkPage = z.object({ runs: z.array(checkedRun), nextCursor: z.string().nullable() });
export type CheckPage = z.infer<typeof checkPage>;

/** For a migration or a retrigger. The current version by default. */
export const targetVersionBody = z.object({ workflowVersion: name.optional() });

export const cancelBody = z.object({ reason: z.string().max(1024).optional() });

export const runJournal = z.object({ journal: z.array(journalEntry), nextCursor: z.string().nullable() });
export type RunJournal = z.infer<typeof runJournal>;

/** What a local replay needs beside the journal. */
export const replaySeed = z.object({ run: runSeed, replayTo: count });
export type ReplaySeed = z.infer<typeof replaySeed>;
