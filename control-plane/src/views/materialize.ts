import type { Engine } from "@stepwell/orchestrator";
import {
  type RunRow,
  type RunSummary,
  type View,
  type ViewEntry,
  type ViewIndex,
  type ViewKey,
  viewLimits,
} from "@stepwell/sdk/api";
import { exceeds } from "@stepwell/sdk/values";
import { briefError, derive, type Run, type Scope } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import type { Database } from "../database/database.ts";
import type { Catalog } from "../deployments/catalog.ts";
import { readDeployments } from "../deployments/deployments.ts";
import { deployments } from "../deployments/tables.ts";
import { ifNotFound } from "../http/errors.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { nextTurn } from "../turns/turns.ts";

const SUMMARY_OUTPUT_BYTES = 1024;

/** Views are derived from these sources and never stored, so they cannot go out of date. */
export interface ViewSources {
  db: Database;
  engine: Pick<Engine, "steps">;
  catalog: Pick<Catalog, "deployment">;
  index: RunIndex;
}

function withChecksum<Value>(id: string, value: Value): { id: string; checksum: string; value: Value } {
  return { id, checksum: derive(JSON.stringify(value)), value };
}

export function entryOf({ kind, id, checksum }: View): ViewEntry {
  return { kind, id, checksum };
}

export function rowView({ input, inputMeta, output, outputMeta, omitted, ...run }: Run): View {
  const row: RunRow = { ...run, error: run.error && briefError(run.error) };
  return { kind: "run", ...withChecksum(run.id, row) };
}

/** Every workflow of the current deployment, and the recent deployments with the current one among them. */
export async function catalogViews({ db, catalog }: ViewSources, scope: Scope): Promise<View[]> {
  const current = await catalog.deployment(scope);
  const rows = await readDeployments(db, scope, undefined, viewLimits.deployments);
  if (current && !rows.some(({ deployment }) => deployment.version === current.version)) {
    rows.push(...(await readDeployments(db, scope, eq(deployments.version, current.version), 1)));
  }
  return [
    ...(current?.manifest.workflows ?? []).map(
      (workflow): View => ({ kind: "workflow", ...withChecksum(workflow.id, workflow) }),
    ),
    ...rows.map(({ deployment }): View => ({ kind: "deployment", ...withChecksum(deployment.version, deployment) })),
  ];
}

export async function readIndex(sources: ViewSources, scope: Scope): Promise<ViewIndex> {
  // The position is read first, so that a change made during the read is pushed too.
  const position = await sources.index.position(scope);
  const newest: Array<{ createdAt: number; entry: ViewEntry }> = [];
  for await (const { runs } of sources.index.pieces(scope, {}, { limit: viewLimits.runs + 1 })) {
    for (const json of runs) {
      const run: Run = JSON.parse(json);
      newest.push({ createdAt: run.createdAt, entry: entryOf(rowView(run)) });
    }
  }
  const since = (newest[viewLimits.runs]?.createdAt ?? -1) + 1;
  const rows = newest.filter(({ createdAt }) => createdAt >= since).map(({ entry }) => entry);
  return { scope, position, since, entries: [...rows, ...(await catalogViews(sources, scope)).map(entryOf)] };
}

export async function readViews(sources: ViewSources, scope: Scope, keys: ViewKey[]): Promise<View[]> {
  const wanted = new Set(keys.map(({ kind, id }) => `${kind}:${id}`));
  const runId = keys.filter(({ kind }) => kind === "run" || kind === "summary").map(({ id }) => id);
  const { runs } =
    runId.length > 0 ? await sources.index.list(scope, { runId }, { limit: runId.length }) : { runs: [] };
  const views = runs.map(rowView);
  for (const run of runs.filter(({ id }) => wanted.has(`summary:${id}`))) {
    await nextTurn();
    views.push(...(await summaryViews(sources, scope, run)));
  }
  if (runId.length < keys.length) views.push(...(await catalogViews(sources, scope)));
  return views.filter(({ kind, id }) => wanted.has(`${kind}:${id}`));
}

/** A run's summary view, or none if the run has just been deleted. */
async function summaryViews({ engine }: ViewSources, scope: Scope, run: Run): Promise<View[]> {
  try {
    const { steps } = await engine.steps({ scope, runId: run.id }, { timeline: true, limit: viewLimits.summarySteps });
    const timeline = steps.map(({ output, outputMeta, ...step }) =>
      exceeds(JSON.stringify(output) ?? "", SUMMARY_OUTPUT_BYTES)
        ? { ...step, omitted: ["output"] }
        : { ...step, output, outputMeta },
    );
    const { input, inputMeta, output, outputMeta, omitted, error } = run;
    const summary: RunSummary = { input, inputMeta, output, outputMeta, omitted, error, timeline };
    return [{ kind: "summary", ...withChecksum(run.id, summary) }];
  } catch (error) {
    return ifNotFound(error) ?? [];
  }
}
