import type { Engine, RunRef } from "@stepwell/orchestrator";
import type { RunFilter } from "@stepwell/sdk/api";
import { getOwn } from "@stepwell/sdk/values";
import { fields, Refusal, type Run } from "@stepwell/sdk/wire";
import { canAccessRun, type EnvironmentPrincipal } from "../access/principal.ts";
import { ifNotFound } from "../http/errors.ts";
import type { Call } from "../http/route.ts";

/** Options of `Engine.get` for a run as lists show it, without its large values. */
export const WITHOUT_VALUES = { detail: "listed" } as const;

/** The run that a route's `:id` names. A run outside an access token's limits gets the same 404 as an unknown one. */
export function requireRun(
  engine: Engine,
  { principal, params, addLogFields }: Call<EnvironmentPrincipal, "id">,
): Promise<RunRef> {
  addLogFields({ runId: params.id.slice(0, 256) });
  return requireRunById(engine, principal, params.id);
}

export async function requireRunById(engine: Engine, principal: EnvironmentPrincipal, runId: string): Promise<RunRef> {
  const ref = { scope: principal.scope, runId };
  if (!fields.name.safeParse(runId).success) throw noSuchRun();
  if (principal.kind === "key") return ref;
  const run =
    (principal.runs?.includes(ref.runId) ?? true) && (await engine.get(ref, WITHOUT_VALUES).catch(ifNotFound));
  if (!run || !canAccessRun(principal, run)) throw noSuchRun();
  return ref;
}

function noSuchRun(): Refusal {
  return new Refusal("not_found", "There is no such run in this environment. Check the id and the key.");
}

/** Narrows a filter to the runs within an access token's limits. */
export function restrictFilter(principal: EnvironmentPrincipal, filter: RunFilter): RunFilter {
  if (principal.kind === "key") return filter;
  const disjoint = Object.entries(principal.labels ?? {}).some(
    ([key, value]) => (getOwn(filter.labels ?? {}, key) ?? value) !== value,
  );
  return {
    ...filter,
    runId: disjoint ? [] : intersection(filter.runId, principal.runs),
    workflowId: intersection(filter.workflowId, principal.workflows),
    labels: { ...filter.labels, ...principal.labels },
  };
}

function intersection(asked: string[] | undefined, allowed: string[] | undefined): string[] | undefined {
  return asked && allowed ? asked.filter((item) => allowed.includes(item)) : (asked ?? allowed);
}

/** Hides a run's values from a token without `read`, which could otherwise get them by a cancel or a trigger. */
export function redactFor<T extends Run>(principal: EnvironmentPrincipal, run: T): T {
  if (principal.kind === "key" || principal.can.includes("read")) return run;
  const values = { input: undefined, inputMeta: undefined, output: undefined, outputMeta: undefined };
  return { ...run, ...values, omitted: ["input", "output"], error: null, progress: null, waitingOn: null };
}
