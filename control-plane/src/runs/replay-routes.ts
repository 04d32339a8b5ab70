import { type CheckedRun, checkPage, checkRunsBody, replaySeed, targetVersionBody } from "@stepwell/sdk/api";
import { type Compatibility, compatibility, type Manifest, type Run, type Scope } from "@stepwell/sdk/wire";
import { noSuchDeployment } from "../deployments/deployments.ts";
import { ifNotFound } from "../http/errors.ts";
import { type Route, route } from "../http/route.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import { requireRun, WITHOUT_VALUES } from "./access.ts";
import type { RunDependencies } from "./dependencies.ts";

const DEFAULT_LIMIT = 25;

/** How many journals are replayed at once. */
const CHECK_WIDTH = 5;

/** Routes that replay recorded runs on another version, and migrate them to it. */
export function replayRoutes({ engine, catalog, audit, idempotent }: RunDependencies, index: RunIndex): Route[] {
  return [
    route("POST", "/api/checks", {
      summary: "Replay a page of runs on another version, executing no step",
      list: true,
      access: "admin",
      body: checkRunsBody,
      answer: checkPage,
      async handle({ principal: { scope }, body: { workflowVersion, filter = {}, cursor, limit = DEFAULT_LIMIT } }) {
        const deployment = await catalog.deployment(scope, workflowVersion);
        if (!deployment) throw noSuchDeployment(workflowVersion);
        const { runs, nextCursor } = await index.list(scope, filter, { cursor, limit });
        const checked: Array<CheckedRun | undefined> = [];
        for (let from = 0; from < runs.length; from += CHECK_WIDTH) {
          const checks = runs.slice(from, from + CHECK_WIDTH).map((run) => check(scope, run, deployment));
          checked.push(...(await Promise.all(checks)));
        }
        return { runs: checked.filter((run) => run !== undefined), nextCursor };
      },
    }),
    route("POST", "/api/runs/:id/migrate", {
      summary: "Move an unfinished run to another version, if its journal replays there",
      access: "trigger",
      body: targetVersionBody,
      answer: compatibility,
      handle: (call) =>
        idempotent(call, async () => {
          const ref = await requireRun(engine, call);
          const { workflowId, workflowVersion: from } = await engine.get(ref, WITHOUT_VALUES);
          const { target } = await catalog.resolve(ref.scope, workflowId, call.body.workflowVersion);
          const verdict = await engine.migrate(ref, target);
          const detail = { from, to: target.version };
          if (verdict.compatible) await audit(call, { action: "run.migrate", target: ref.runId, detail });
          return verdict;
        }),
    }),
    route("GET", "/api/runs/:id/replay", {
      summary: "Get what a local replay needs beside the journal",
      // It gives the run's context, and the seed of its steps' idempotency keys, which no other route shows.
      access: "admin",
      answer: replaySeed,
      handle: async (call) => engine.replaySeed(await requireRun(engine, call)),
    }),
  ];

  /** `undefined` for a run that was deleted meanwhile. */
  async function check(
    scope: Scope,
    { id: runId, workflowId, workflowVersion, status }: Run,
    { version, manifest }: { version: string; manifest: Manifest },
  ): Promise<CheckedRun | undefined> {
    const verdict: Compatibility | undefined = manifest.workflows.some(({ id }) => id === workflowId)
      ? await engine.check({ scope, runId }, version).catch(ifNotFound)
      : { compatible: false, reason: `Version ${version} has no workflow ${JSON.stringify(workflowId)}.` };
    return verdict && { runId, workflowId, workflowVersion, status, ...verdict };
  }
}
