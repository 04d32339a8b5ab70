import { filterToQuery, type RunFilter } from "@stepwell/sdk/api";
import type { Query } from "@stepwell/sdk/client";
import { runStatus } from "@stepwell/sdk/wire";
import type { Command } from "commander";
import { anyOf, pairs, pointInTime, repeated } from "./parsers.ts";

export interface FilterOptions extends Omit<RunFilter, "workflowId" | "labels" | "runId"> {
  workflow?: string[];
  label?: Record<string, string>;
}

/** The same filters for lists, counts and bulk actions. */
export function filterOptions(command: Command): Command {
  return command
    .optionsGroup("Filters:")
    .option("--workflow <id>", "any of these (repeatable)", repeated)
    .option("--status <status>", `any of ${runStatus.options.join(", ")} (repeatable)`, anyOf(runStatus.options))
    .option("--tag <tag>", "all of these (repeatable)", repeated)
    .option("--label <name=value>", "all of these (repeatable)", pairs)
    .option("--version <version>", "on this deployment")
    .option("--since <time>", "created since: a duration ago (2h) or a date (2027-03-14)", pointInTime)
    .option("--until <time>", "created before", pointInTime)
    .option("--parent <run>", "children of this run")
    .option("--failure <id>", "in this group of `stats failures`");
}

export function filterOf(options: FilterOptions): RunFilter {
  const { workflow, status, tag, label, version, since, until, parent, failure } = options;
  return { workflowId: workflow, status, tag, labels: label, version, since, until, parent, failure };
}

export function queryOf(options: FilterOptions): Query {
  const query = filterToQuery(filterOf(options));
  return Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
}

export function isEmpty(filter: RunFilter): boolean {
  return Object.values(filter).every((value) => value === undefined);
}
