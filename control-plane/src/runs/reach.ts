import type { Engine, RunRef } from "@stepwell/orchestrator";
import type { RunFilter } from "@stepwell/sdk/api";
import { getOwn } from "@stepwell/sdk/values";
import { fields, Refusal, type Run } from "@stepwell/sdk/wire";
import { type Member, reaches } from "../access/principal.ts";
import { ifNotFound } from "../http/errors.ts";
import type { Call } from "../http/route.ts";

/** For asking about a run without reading its large values. */
export const LISTED = { detail: "listed" } as const;

/** The run that a route's `:id` names. One outside a token's limits answers exactly as one that never existed. */
export function reach(engine: Engine, { principal, params, note }: Call<Member, "id">): Promise<RunRef> {
  note({ runId: params.id.slice(0, 256) });
  return refOf(engine, principal, params.id);
}

export async function refOf(engine: Engine, principal: Member, runId: string): Promise<RunRef> {
  const ref = { scope: principal.scope, runId };
  if (!fields.name.safeParse(runId).success) throw noSuchRun();
  if (principal.kind === "key") return ref;
  const run = (principal.runs?.includes(ref.runId) ?? true) && (await engine.get(ref, LISTED).catch(ifNotFound));
  if (!run || !reaches(principal, run)) throw noSuchRun();
  return ref;
}

function noSuchRun(): Refusal {
  return new Refusal("not_found", "There is no such run in this environment. Check the id and the key.");
}

/** The part of a filter's runs that is within a token's limits. */
export function withinReach(member: Member, filter: RunFilter): RunFilter {
  if (member.kind === "key") return filter;
  const disjoint = Object.entries(member.labels ?? {}).some(
    ([key, value]) => (getOwn(filter.labels ?? {}, key) ?? value) !== value,
  );
  return {
    ...filter,
    runId: disjoint ? [] : intersection(filter.runId, member.runs),
    workflowId: intersection(filter.workflowId, member.workflows),
    labels: { ...filter.labels, ...member.labels },
  };
}

function intersection(asked: string[] | undefined, allowed: string[] | undefined): string[] | undefined {
  return asked && allowed ? asked.filter((item) => allowed.includes(item)) : (asked ?? allowed);
}

/** A token that cannot read must not learn a run's values by cancelling it, or by repeating its trigger. */
export function readableBy<T extends Run>(member: Member, run: T): T {
  if (member.kind === "key" || member.can.includes("read")) return run;
  const values = { input: undefined, inputMeta: undefined, output: undefined, outputMeta: undefined };
  return { ...run, ...values, omitted: ["input", "output"], error: null, progress: null, waitingOn: null };
}
