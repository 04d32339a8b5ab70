import { type RunFilter, runFilter } from "@stepwell/sdk/api";
import { limits, setOwn } from "@stepwell/sdk/values";
import { fields, runStatus } from "@stepwell/sdk/wire";
import * as z from "zod";
import { repeatable, timestamp } from "../http/query.ts";
import { validate } from "../http/validate.ts";

/** A run filter as query parameters. Loose, to let in labels, named `label.<key>`, which `filterOf` reads. */
export const filterQuery = z.looseObject({
  workflowId: repeatable(fields.name, 100).optional(),
  status: repeatable(runStatus, 100).optional(),
  tag: repeatable(fields.name, limits.tags).optional(),
  runId: repeatable(fields.name, limits.batch).optional(),
  version: fields.name.optional(),
  since: timestamp.optional(),
  until: timestamp.optional(),
  parent: fields.name.optional(),
  failure: fields.name.optional(),
});

const LABEL_PREFIX = "label.";

export function filterOf(query: z.infer<typeof filterQuery>): RunFilter {
  const { workflowId, status, tag, runId, version, since, until, parent, failure } = query;
  const found: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(query)) {
    if (name.startsWith(LABEL_PREFIX)) setOwn(found, name.slice(LABEL_PREFIX.length), value);
  }
  const { labels } = validate(runFilter, { labels: found }, "The query");
  return { workflowId, status, tag, runId, version, since, until, parent, failure, labels };
}
