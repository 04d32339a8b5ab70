import { eventPage, fields, publishEventBody, publishedEvent } from "@stepwell/sdk/wire";
import { pageQuery } from "../http/pagination.ts";
import { type Route, route } from "../http/route.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { payloadOf, VALUE_BODY_BYTES } from "../runs/input.ts";

export function eventRoutes({ engine, chargeQuota }: RunDependencies): Route[] {
  return [
    route("POST", "/api/events", {
      summary: "Send an event to the environment, starting runs and waking waits",
      access: "trigger",
      body: publishEventBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: publishedEvent,
      async handle({ principal: { scope }, body, requestKey }) {
        const event = { eventType: body.eventType, payload: payloadOf(body), id: body.id ?? requestKey };
        return engine.publish(scope, { ...event, roomBytes: await chargeQuota(scope, 1) });
      },
    }),
    route("GET", "/api/events", {
      summary: "List the last 24 hours of events and what they caused, newest first",
      list: true,
      access: "read",
      query: pageQuery.extend({ eventType: fields.name.optional() }),
      answer: eventPage,
      handle: ({ principal, query }) => engine.events(principal.scope, query),
    }),
  ];
}
