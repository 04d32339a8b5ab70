import { health } from "@stepwell/sdk/api";
import * as z from "zod";
import type { Base } from "../base.ts";
import { type Route, route } from "../http/route.ts";
import { tenants } from "../tenants/tables.ts";
import { gauges } from "./gauges.ts";
import { type Counters, metric } from "./metrics.ts";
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
        const stored = await gauges(base).catch(() => undefined);
        const up = metric("database_up", "gauge", "Whether the database answers.", [[{}, stored ? 1 : 0]]);
        const headers = { "content-type": "text/plain; version=0.0.4; charset=utf-8", "cache-control": "no-store" };
        return new Response(up + counters.render() + (stored ?? ""), { headers });
      },
    }),
  ];
}
