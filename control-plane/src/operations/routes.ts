import { health } from "@stepwell/sdk/api";
import { count } from "drizzle-orm";
import * as z from "zod";
import type { Base } from "../base.ts";
import { listFleets, requireFleet } from "../fleets/fleets.ts";
import { type Route, route } from "../http/route.ts";
import { tenants } from "../tenants/tables.ts";
import { type Counters, metric, type Sample } from "./metrics.ts";
import { openApiDocument } from "./openapi.ts";

export function operationRoutes(base: Base, counters: Counters, allRoutes: () => readonly Route[]): Route[] {
  let document: object | undefined;
  return [
    route({
      method: "GET",
      path: "/health",
      summary: "Answers 200 while the server and its database work, and 503 otherwise",
      access: "public",
      answer: health,
      async handle() {
        await base.db.select({ name: tenants.name }).from(tenants).limit(1);
        return { status: "ok", time: Date.now() } as const;
      },
    }),
    route({
      method: "GET",
      path: "/openapi.json",
      summary: "This document",
      access: "public",
      answer: z.custom<object>().meta({ type: "object" }),
      handle: () => (document ??= openApiDocument(allRoutes(), base.publicUrl())),
    }),
    route({
      method: "GET",
      path: "/metrics",
      summary: "Metrics in the Prometheus text format",
      access: "operator",
      answer: "text/plain",
      async handle() {
        // An operator needs the rest most when the database is down.
        const stored = await storedMetrics(base).catch(() => undefined);
        const up = metric("database_up", "gauge", "Whether the database answers.", [[{}, stored ? 1 : 0]]);
        const headers = { "content-type": "text/plain; version=0.0.4; charset=utf-8", "cache-control": "no-store" };
        return new Response(up + counters.render() + (stored ?? ""), { headers });
      },
    }),
  ];
}

async function storedMetrics(base: Base): Promise<string> {
  const standings = await base.db.select({ status: tenants.status, n: count() }).from(tenants).groupBy(tenants.status);
  const up: Sample[] = [];
  const executing: Sample[] = [];
  const capacity: Sample[] = [];
  await Promise.all(
    (await listFleets(base)).map(async ({ id: fleet }) => {
      for (const { runner, status, ...load } of await base.runnerHealth(await requireFleet(base, fleet))) {
        up.push([{ fleet, runner }, status === "up" ? 1 : 0]);
        if (load.executing !== undefined) executing.push([{ fleet, runner }, load.executing]);
        if (load.capacity !== undefined) capacity.push([{ fleet, runner }, load.capacity]);
      }
    }),
  );
  return [
    metric(
      "tenants",
      "gauge",
      "Tenants.",
      standings.map(({ status, n }) => [{ status }, n]),
    ),
    metric("runner_up", "gauge", "Whether a runner takes work.", up),
    metric("runner_executing", "gauge", "Executions at work on a runner.", executing),
    metric("runner_capacity", "gauge", "Executions that a runner can have at work.", capacity),
  ].join("");
}
