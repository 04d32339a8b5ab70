import { schedule, triggeredRun } from "@stepwell/sdk/wire";
import * as z from "zod";
import { type Route, route } from "../http/route.ts";
import type { RunDependencies } from "../runs/dependencies.ts";

export function scheduleRoutes({ engine, chargeQuota, audit, idempotent }: RunDependencies): Route[] {
  const switchRoute = (verb: "pause" | "resume", summary: string): Route =>
    route("POST", `/api/schedules/:id/${verb}`, {
      summary,
      access: "admin",
      answer: schedule,
      handle: (call) =>
        idempotent(call, async () => {
          const state = await engine.pauseSchedule(call.principal.scope, call.params.id, verb === "pause");
          await audit(call, { action: `schedule.${verb}`, target: state.id });
          return state;
        }),
    });
  return [
    route("GET", "/api/schedules", {
      summary: "List schedules with their next times",
      list: true,
      access: "read",
      answer: z.object({ schedules: z.array(schedule) }),
      handle: async ({ principal }) => ({ schedules: await engine.schedules(principal.scope) }),
    }),
    switchRoute("pause", "Pause a schedule"),
    switchRoute("resume", "Resume a schedule"),
    route("POST", "/api/schedules/:id/fire", {
      summary: "Start a schedule's run now",
      access: "trigger",
      answer: triggeredRun,
      async handle({ principal: { scope }, params, requestKey }) {
        await chargeQuota(scope, 1);
        return engine.fireSchedule(scope, params.id, { requestKey });
      },
    }),
  ];
}
