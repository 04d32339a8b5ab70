import * as z from "zod";
import { count, json, name, time, valueMeta } from "./fields.ts";
import { scheduleSpec } from "./manifest.ts";
import { runEventBody } from "./runs.ts";

export const publishEventBody = runEventBody.extend({ id: name.optional() });

/** An event sent to an environment, and what it has caused: the first 100 runs of each kind, and how many in all. */
export const publishedEvent = z.object({
  id: z.string(),
  eventType: z.string(),
  at: time,
  payload: json.optional(),
  payloadMeta: valueMeta.optional(),
  omitted: z.array(z.string()).optional(),
  started: z.array(z.string()),
  woke: z.array(z.string()),
  wokeCount: count,
});
export type PublishedEvent = z.infer<typeof publishedEvent>;

export const eventPage = z.object({ events: z.array(publishedEvent), nextCursor: z.string().nullable() });
export type EventPage = z.infer<typeof eventPage>;

export const schedule = z.object({
  id: z.string(),
  workflowId: z.string(),
  ...scheduleSpec.omit({ input: true }).shape,
  paused: z.boolean(),
  /** The next five ticks. Empty while paused. */
  next: z.array(time),
  last: z.object({ at: time, runId: z.string() }).nullable(),
});
export type ScheduleState = z.infer<typeof schedule>;
