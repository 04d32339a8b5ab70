import { eventPage, fields, publishEventBody, publishedEvent, schedule, triggeredRun } from "@stepwell/sdk/wire";
import * as z from "zod";
import type { Core } from "../core.ts";
import { type Route, route } from "../http/route.ts";
import { payloadOf, VALUE_BODY_BYTES } from "../runs/input.ts";
import { pageQuery } from "../runs/query.ts";

export function eventRoutes({ engine, admit }: Core): Route[] {
  return [
    route({
      method: "POST",
      path: "/api/events",
      summary: "Send an event to the environment, starting runs and waking waits",
      access: "trigger",
      body: publishEventBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: publishedEvent,
      async handle({ principal: { scope }, body, requestKey }) {
        const event = { eventType: body.eventType, payload: payloadOf(body), id: body.id ?? requestKey };
        return engine.publish(scope, { ...event, roomBytes: await admit(scope, 1) });
      },
    }),
    route({
      method: "GET",
      path: "/api/events",
      summary: "List the last 24 hours of events and what they caused, newest first",
      list: true,
      access: "read",
      query: pageQuery.extend({ eventType: fields.name.optional() }),
      answer: eventPage,
      handle: ({ principal, query }) => engine.events(principal.scope, query),
    }),
  ];
}

export function scheduleRoutes({ engine, admit, audit, once }: Core): Route[] {
  const switchRoute = (verb: "pause" | "resume", summary: string): Route =>
    route({
      method: "POST",
      path: `/api/schedules/:id/${verb}`,
      summary,
      access: "admin",
      answer: schedule,
      handle: (call) =>
        once(call, async () => {
          const state = await engine.pauseSchedule(call.principal.scope, call.params.id, verb === "pause");
          await audit(call, { action: `schedule.${verb}`, target: state.id });
          return state;
        }),
    });
  return [
    route({
      method: "GET",
      path: "/api/schedules",
      summary: "List schedules with their next times",
      list: true,
      access: "read",
      answer: z.object({ schedules: z.array(schedule) }),
      handle: async ({ principal }) => ({ schedules: await engine.schedules(principal.scope) }),
    }),
    switchRoute("pause", "Pause a schedule"),
    switchRoute("resume", "Resume a schedule"),
    route({
      method: "POST",
      path: "/api/schedules/:id/fire",
      summary: "Start a schedule's run now",
      access: "trigger",
      answer: triggeredRun,
      async handle({ principal: { scope }, params, requestKey }) {
        await admit(scope, 1);
        return engine.fireSchedule(scope, params.id, { requestKey });
      },
    }),
  ];
}
