import { nearestName } from "../values/nearest-name.ts";
import { run } from "../wire/runs.ts";

/** What one list, count or feed reads from its query. */
export interface ListParameters {
  /** The parameters that the route reads. May include `LABEL_PARAMETER`. */
  names: readonly string[];
  /** The fields of the listed records, which people mistake for filters. */
  fields?: readonly string[];
}

/** Stands for every parameter that starts with `label.`. */
export const LABEL_PARAMETER = "label.<key>";

/** The filters of all lists, each with the other words that people try for it. */
const FILTERS: Record<string, string> = {
  workflowId: "workflow workflowName jobName",
  status: "state",
  runId: "id",
  tag: "",
  [LABEL_PARAMETER]: "label metadata",
  labels: "label metadata",
  version: "workflowVersion deployment deploymentId",
  since: "from after start startDate startTime createdAt createdAfter createdFrom createdSince",
  until: "to before end endDate endTime createdBefore createdTo createdUntil",
  parent: "parentId parentRunId",
  failure: "failureId error",
  eventType: "type event name",
  level: "severity",
  step: "stepName address",
  search: "q query text message",
  action: "",
  tenant: "tenantId",
};

const FILTER_WORDS = [
  ...Object.entries(FILTERS).flatMap(([name, words]) => [name, ...words.split(" ").filter(Boolean)]),
  ...Object.keys(run.shape),
  ...["filter", "where", "context", "environment", "idempotencyKey", "priority"],
];

/** A name that starts with one of these words is a condition, such as `status_in` or `inputEmail`. */
const CONDITION = /^(status|workflow|tags?|labels?|input|output|error|created|started|completed|filter)$/;

/** `input.email` or `filter[status]`, and not the `0.4827` of a cache buster. */
const PATH = /^\p{L}.*[.[]/u;

/** These narrow nothing, so one query can be used for a list, its count and its feed. */
const PAGING = ["limit", "cursor", "offset"];

/** The names that frameworks, caches and trackers add. */
const ADDED_BY_TOOLS = /^(_|utm[_.])/i;

const SHOWN_NAME_LENGTH = 64;

/**
 * The message that refuses a query with a stray filter: a parameter that looks like a filter but is not one. Ignoring
 * it would give a wider list than the caller expects. Any other unknown parameter passes.
 */
export function findStrayFilter(given: Iterable<string>, { names, fields = [] }: ListParameters): string | undefined {
  const hasLabels = names.includes(LABEL_PARAMETER);
  for (const whole of given) {
    if (names.includes(whole) || (hasLabels && whole.startsWith("label."))) continue;
    if (PAGING.includes(whole) || ADDED_BY_TOOLS.test(whole)) continue;
    const name = whole.slice(0, SHOWN_NAME_LENGTH);
    const isFilterLike =
      PATH.test(name) ||
      CONDITION.test(wordsOf(name)[0] ?? "") ||
      nearestName(name, [...names, ...fields, ...FILTER_WORDS]) !== undefined;
    if (isFilterLike) return explainStrayFilter(name, names);
  }
  return undefined;
}

/** The message that `name` is not a filter. It suggests the nearest of `names`, or else lists them all. */
export function explainStrayFilter(name: string, names: readonly string[]): string {
  const problem = `${JSON.stringify(name.slice(0, SHOWN_NAME_LENGTH))} is not a filter here.`;
  const nearest = nearestFilter(name, names);
  if (nearest) return `${problem} Did you mean "${nearest}"?`;
  return `${problem} ${names.length > 0 ? `Use ${names.join(", ")}.` : "This route takes none in its query."}`;
}

function nearestFilter(name: string, names: readonly string[]): string | undefined {
  const meanings = new Map(names.map((right) => [right, right]));
  for (const right of names) {
    for (const word of FILTERS[right]?.split(" ") ?? []) if (word && !meanings.has(word)) meanings.set(word, right);
  }
  // `filter[status]` and `status_in` are about `status`. `input.status` is not.
  const bare = name.replace(/^(filters?|where)[^a-z]+/, "");
  const parts = [bare, bare.split(/[.[]/, 1)[0] ?? "", wordsOf(bare)[0] ?? ""];
  const word = parts.map((part) => nearestName(part, meanings.keys())).find(Boolean);
  return word && meanings.get(word);
}

function wordsOf(name: string): string[] {
  return name.split(/[^a-zA-Z0-9]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
}
