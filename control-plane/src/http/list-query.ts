import { findStrayFilter, LABEL_PARAMETER, type ListParameters } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import * as z from "zod";
import type { Route } from "./route.ts";

/** Refuses a query with a parameter that looks like a filter and is none of `parameters`. */
export function refuseStrayFilters(query: object, parameters: ListParameters): void {
  const stray = findStrayFilter(Object.keys(query), parameters);
  if (stray) throw new Refusal("invalid_request", `The query is not valid. ${stray}`);
}

/** What a list reads and shows, from its schemas. A query schema is loose only to let labels in. */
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
