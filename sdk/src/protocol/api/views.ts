import * as z from "zod";
import { count, list, name, scope } from "../wire/fields.ts";
import { workflowManifest } from "../wire/manifest.ts";
import { run, step } from "../wire/runs.ts";
import { deployment } from "./deployments.ts";

/** How many of the newest runs and deployments an index lists, and how many steps a summary holds. */
export const viewLimits = { runs: 1_000, deployments: 50, summarySteps: 200, fetched: 250 } as const;

/** A run as a list shows it: without its values and its error's stack. */
export const runRow = run.omit({ input: true, inputMeta: true, output: true, outputMeta: true, omitted: true });
export type RunRow = z.infer<typeof runRow>;

/** The small values that a row leaves out, and the start of the run's timeline with outputs up to 1 KiB. */
export const runSummary = run
  .pick({ input: true, inputMeta: true, output: true, outputMeta: true, omitted: true, error: true })
  .extend({ timeline: z.array(step) });
export type RunSummary = z.infer<typeof runSummary>;

/** Equal values have equal checksums. */
const identified = z.object({ id: z.string(), checksum: z.string() });

export const view = z.discriminatedUnion("kind", [
  identified.extend({ kind: z.literal("run"), value: runRow }),
  identified.extend({ kind: z.literal("summary"), value: runSummary }),
  identified.extend({ kind: z.literal("workflow"), value: workflowManifest }),
  identified.extend({ kind: z.literal("deployment"), value: deployment }),
]);
export type View = z.infer<typeof view>;
export type ViewKind = View["kind"];

export const viewKey = z.object({ kind: z.enum(["run", "summary", "workflow", "deployment"]), id: name });
export type ViewKey = z.infer<typeof viewKey>;

const viewEntry = viewKey.extend({ checksum: z.string() });
export type ViewEntry = z.infer<typeof viewEntry>;

/**
 * The checksum of each view that a reader may cache. A summary is not listed: it is valid while its run's row is
 * unchanged.
 */
export const viewIndex = z.object({
  scope,
  /** What to pass the socket as `after`. */
  position: count,
  entries: z.array(viewEntry),
  /** Every run created at or after this time is listed. 0 when all runs are. */
  since: count,
});
export type ViewIndex = z.infer<typeof viewIndex>;

export const fetchViewsBody = z.strictObject({ views: list(viewKey, viewLimits.fetched) });
/** A view that no longer exists is left out. */
export const viewList = z.object({ views: z.array(view) });

/** What the socket pushes. The reader answers each message with any text, and only then gets the next. */
export type ViewMessage =
  /** Also sent empty, as a heartbeat. */
  | { type: "runs"; changed: View[]; deleted: string[] }
  /** Every workflow and recent deployment: when the socket opens, and whenever one of them changes. */
  | { type: "catalog"; entries: ViewEntry[] }
  /** More has changed than the index lists. The socket closes, and the reader starts again from the index. */
  | { type: "overflow" };
