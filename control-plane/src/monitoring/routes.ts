import { health } from "@stepwell/sdk/api";
import type { Dependencies } from "../dependencies.ts";
import { type Route, route } from "../http/route.ts";
import { tenants } from "../tenants/tables.ts";
import { gauges } from "./gauges.ts";
import { metric, type RequestCounters } from "./metrics.ts";

export function monitoringRoutes(deps: Dependencies, counters: RequestCounters): Route[] {
  return [
    route("GET", "/health", {
      summary: "Answers 200 while the server and its database work, and 503 otherwise",
      access: "public",
      answer: health,
      async handle() {
        await deps.db.select({ name: tenants.name }).from(tenants).limit(1);
        return { status: "ok", time: Date.now() } as const;
      },
    }),
    route("GET", "/metrics", {
      summary: "Metrics in the Prometheus text format",
      access: "operator",
      answer: "text/plain",
      async handle() {
        // The request metrics are still served when the database is down.
        const stored = await gauges(deps).catch(() => undefined);
        const up = metric("database_up", "gauge", "Whether the database answers.", [[{}, stored ? 1 : 0]]);
        const headers = { "content-type": "text/plain; version=0.0.4; charset=utf-8", "cache-control": "no-store" };
        return new Response(up + counters.render() + (stored ?? ""), { headers });
      },
    }),
  ];
}
