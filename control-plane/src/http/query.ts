import { findStrayFilter, LABEL_PARAMETER, type ListParameters } from "@stepwell/sdk/api";
import { fields, Refusal } from "@stepwell/sdk/wire";
import * as z from "zod";
import type { Route } from "./route.ts";

/** The longest that `?wait` holds a request. To wait longer, a caller asks again. */
const MAX_WAIT_MS = 5 * 60_000;

export const waitQuery = z.object({ wait: fields.duration.transform((ms) => Math.min(ms, MAX_WAIT_MS)).optional() });

export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, "Use a whole number, 0 or more.")
  .transform(Number);

export const flag = z.enum(["true", "false"]).transform((text) => text === "true");

export const timestamp = z
  .string()
  .transform((text, context): number => {
    const ms = /^\d{1,15}$/.test(text) ? Number(text) : /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
    if (Number.isNaN(ms)) context.addIssue("Use epoch milliseconds, or a date such as 2030-01-31T09:00:00Z.");
    return ms;
  })
  .describe("Epoch milliseconds, or an ISO 8601 date");

export function repeatable<T extends string>(item: z.ZodType<T>, max: number): z.ZodType<T[]> {
  return z.preprocess((value) => (typeof value === "string" ? [value] : value), fields.list(item, max));
}

/** Refuses a query with a parameter that looks like a filter and is none of `parameters`. */
export function refuseStrayFilters(query: object, parameters: ListParameters): void {
  const stray = findStrayFilter(Object.keys(query), parameters);
  if (stray) throw new Refusal("invalid_request", `The query is not valid. ${stray}`);
}

/** A list route's query parameters and item fields, from its schemas. A loose query schema takes labels. */
export function parametersOf({ query, answer }: Route): ListParameters {
  const takesLabels = query instanceof z.ZodObject && query.def.catchall !== undefined;
  const lists = Object.values(shapeOf(answer)).filter((field) => field instanceof z.ZodArray);
  return {
    names: [...Object.keys(shapeOf(query)), ...(takesLabels ? [LABEL_PARAMETER] : [])],
    fields: lists.flatMap(({ element }) => Object.keys(shapeOf(element))),
  };
}

function shapeOf(schema: unknown): Record<string, unknown> {
  return schema instanceof z.ZodObject ? schema.shape : {};
}
