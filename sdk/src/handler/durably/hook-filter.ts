import { listOf } from "../../client/filter.ts";
import type { RunFilter } from "../../client/index.ts";
import { getOwn, isRecord } from "../../protocol/values/index.ts";
import type * as wire from "../../protocol/wire/index.ts";
import type { FilterUse, ListFilter } from "../auth-adapter.ts";
import { checkedScope } from "../scope.ts";
import type { DurablyFilter, HookShapes, MixedShapes } from "./auth.ts";
import { STATUSES, statusOf } from "./records.ts";

/** A scope may use Durably's statuses or Stepwell's. */
type HookFilter = Omit<MixedShapes["filter"], "status"> & { status?: RunFilter["status"] | DurablyFilter["status"] };

/** The filter that a scope hook is given. It shares nothing with `filter`, as hooks change theirs in place. */
export function toHookFilter(filter: ListFilter, shapes: HookShapes): HookFilter {
  const jobName = filter.workflowId === undefined ? undefined : [...listOf(filter.workflowId)];
  const copy = structuredClone(filter);
  if (shapes === "mixed") return { ...copy, jobName };
  const { labels = {}, limit, offset } = copy;
  const statuses = [...new Set(listOf(filter.status).map((status) => statusOf({ status })))];
  return {
    jobName,
    status: statuses.length > 1 ? statuses : statuses[0],
    labels: Object.keys(labels).length > 0 ? labels : undefined,
    limit,
    offset,
  };
}

/** Converts a scope hook's result for `asked` back to a Stepwell filter. Throws if the result is not a valid filter. */
export function fromHookFilter(
  returned: unknown,
  asked: ListFilter,
  { shapes, use, hook }: { shapes: HookShapes; use: FilterUse; hook: string },
): ListFilter {
  if (!isRecord(returned)) throw new TypeError(`\`${hook}\` must return a filter.`);
  const answer: HookFilter = returned;
  const { jobName, status, limit, offset, ...rest } = answer;
  const workflowId = workflowsOf(answer, asked);
  // Durably applies a status to lists alone.
  const statuses = shapes === "durably" && use !== "list" ? undefined : statusesOf(status);
  const filter = checkedScope({ ...rest, workflowId, status: statuses }, hook);
  if (use !== "list") return filter;
  // Hooks written for Stepwell's filter know of no page, and need not pass it on.
  const page = shapes === "mixed" ? { ...asked, ...answer } : { limit, offset };
  return { ...filter, limit: countOf(page.limit, "limit"), offset: countOf(page.offset, "offset") };
}

/** `jobName` and `workflowId` start out equal, so the one that the hook changed counts. If it changed both, both do. */
function workflowsOf(answer: HookFilter, asked: RunFilter): RunFilter["workflowId"] {
  const textOf = (ids: RunFilter["workflowId"]): string => (ids === undefined ? "" : JSON.stringify(listOf(ids)));
  const changed = (["jobName", "workflowId"] as const)
    .filter((field) => field in answer && textOf(answer[field]) !== textOf(asked.workflowId))
    .map((field) => answer[field]);
  if (changed.length === 0) return answer.jobName ?? answer.workflowId;
  const [first, second] = changed;
  if (first === undefined || second === undefined) return first ?? second;
  return listOf(first).filter((id) => listOf(second).includes(id));
}

function statusesOf(status: HookFilter["status"]): wire.RunStatus[] | undefined {
  if (status === undefined) return undefined;
  return listOf<string>(status).flatMap((name) => getOwn<wire.RunStatus[]>(STATUSES, name) ?? (name as wire.RunStatus));
}

function countOf(value: number | undefined, field: string): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && value >= 0)) return value;
  throw new TypeError(`\`scopeRuns\` set ${field} to ${value}. Use a whole number from 0.`);
}
