import { type RunFilter, runFilter } from "@stepwell/sdk/api";
import { limits, setOwn } from "@stepwell/sdk/values";
import { fields, runStatus } from "@stepwell/sdk/wire";
import * as z from "zod";
import { validate } from "../http/validate.ts";

/** The longest that one request is held. A caller who wants longer asks again. */
const MAX_WAIT_MS = 5 * 60_000;

export const waitQuery = z.object({ wait: fields.duration.transform((ms) => Math.min(ms, MAX_WAIT_MS)).optional() });

export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, "Use a whole number, 0 or more.")
  .transform(Number);

export const flag = z.enum(["true", "false"]).transform((text) => text === "true");

export const moment = z
  .string()
  .transform((text, context): number => {
    const ms = /^\d{1,15}$/.test(text) ? Number(text) : /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
    if (Number.isNaN(ms)) context.addIssue("Use epoch milliseconds, or a date such as 2030-01-31T09:00:00Z.");
    return ms;
  })
  .describe("Epoch milliseconds, or an ISO 8601 date");

export const pageQuery = z.object({
  cursor: z.string().max(8192).optional(),
  limit: wholeNumber.pipe(z.number().min(1).max(1_000)).optional(),
});

export function repeatable<T extends string>(item: z.ZodType<T>, max: number): z.ZodType<T[]> {
  return z.preprocess((value) => (typeof value === "string" ? [value] : value), fields.list(item, max));
}

/** Loose, as labels come under names of the caller's choosing. `filterOf` reads them. */
export const filterQuery = z.looseObject({
  workflowId: repeatable(fields.name, 100).optional(),
  status: repeatable(runStatus, 100).optional(),
  tag: repeatable(fields.name, limits.tags).optional(),
  runId: repeatable(fields.name, limits.batch).optional(),
  version: fields.name.optional(),
  since: moment.optional(),
  until: moment.optional(),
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
