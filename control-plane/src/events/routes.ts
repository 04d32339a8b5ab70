import { eventPage, fields, publishEventBody, publishedEvent } from "@stepwell/sdk/wire";
import { pageInParts, pageQuery } from "../http/pagination.ts";
import { type Route, route } from "../http/route.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { payloadOf, VALUE_BODY_BYTES } from "../runs/input.ts";

const DEFAULT_LIMIT = 50;

export function eventRoutes({ engine, chargeQuota }: RunDependencies): Route[] {
  return [
    route("POST", "/api/events", {
      summary: "Send an event to the environment, starting runs and waking waits",
      access: "trigger",
      body: publishEventBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: publishedEvent,
      async handle({ principal: { scope }, body, requestKey, pace }) {
        const event = { eventType: body.eventType, payload: await payloadOf(body, pace), id: body.id ?? requestKey };
        const roomBytes = await chargeQuota(scope, 1);
        return pace(() => engine.publish(scope, { ...event, roomBytes }));
      },
    }),
    route("GET", "/api/events", {
      summary: "List the last 24 hours of events and what they caused, newest first",
      list: true,
      access: "read",
      query: pageQuery.extend({ eventType: fields.name.optional() }),
      answer: eventPage,
      async handle({ principal: { scope }, query: { cursor, limit = DEFAULT_LIMIT, eventType } }) {
        const { items, nextCursor } = await pageInParts({ cursor, limit }, async (part) => {
          const page = await engine.events(scope, { ...part, eventType });
          return [page.events, page.nextCursor];
        });
        return { events: items, nextCursor };
      },
    }),
  ];
}
