import { failureList, queueList, runSeries, statusCounts, type UsageReport, usageReport } from "@stepwell/sdk/api";
import { fields } from "@stepwell/sdk/wire";
import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { inTenant, scopePath } from "../database/scope.ts";
import { repeatable, timestamp } from "../http/query.ts";
import { type Route, route } from "../http/route.ts";
import type { RunIndex } from "../run-index/run-index.ts";
import type { Owner } from "../run-index/update-batcher.ts";
import { restrictFilter } from "../runs/access.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { filterOf, filterQuery } from "../runs/filter.ts";
import { requireTenant } from "../tenants/tenants.ts";
import { countByStatus, groupFailures, queueDepths } from "./overview.ts";
import { readSeries } from "./series.ts";
import { storedBytes, usageByDay } from "./usage.ts";

const rangeQuery = z.object({ since: timestamp.optional(), until: timestamp.optional() });

export function statsRoutes({ db }: RunDependencies, index: RunIndex): Route[] {
  return [
    route("GET", "/api/stats/counts", {
      summary: "Count the runs that match a filter, by status",
      list: true,
      access: "read",
      token: "read",
      query: filterQuery,
      answer: statusCounts,
      handle: ({ principal, query }) =>
        countByStatus(index, principal.scope, restrictFilter(principal, filterOf(query))),
    }),
    route("GET", "/api/stats/series", {
      summary: "Volume, failures and durations over time, in all and by workflow",
      list: true,
      access: "read",
      query: rangeQuery.extend({
        interval: fields.duration.optional(),
        workflowId: repeatable(fields.name, 100).optional(),
      }),
      answer: runSeries,
      async handle({ principal, query }) {
        await index.flush(principal.scope);
        return readSeries(index, principal.scope, query, Date.now());
      },
    }),
    route("GET", "/api/stats/queues", {
      summary: "Count each workflow's unfinished runs",
      list: true,
      access: "read",
      answer: queueList,
      async handle({ principal }) {
        await index.flush(principal.scope);
        return { queues: await queueDepths(db, principal.scope) };
      },
    }),
    route("GET", "/api/stats/failures", {
      summary: "Group the failed runs that match a filter by their error",
      list: true,
      access: "read",
      query: filterQuery,
      answer: failureList,
      handle: ({ principal, query }) => groupFailures(index, principal.scope, filterOf(query)),
    }),
    route("GET", "/api/usage", {
      summary: "The environment's runs, steps and compute time, by day",
      list: true,
      access: "admin",
      query: rangeQuery,
      answer: usageReport,
      handle: ({ principal: { scope }, query }) => report(scope, sql`scope = ${scopePath(scope)}`, query),
    }),
    route("GET", "/api/tenants/:tenant/usage", {
      summary: "A tenant's runs, steps and compute time, by day and environment",
      list: true,
      access: "operator",
      query: rangeQuery,
      answer: usageReport,
      async handle({ params: { tenant }, query }) {
        await requireTenant(db, tenant);
        return report({ tenant }, inTenant(tenant), query);
      },
    }),
  ];

  async function report(owner: Owner, scopes: SQL, range: z.infer<typeof rangeQuery>): Promise<UsageReport> {
    await index.flush(owner);
    return {
      tenant: owner.tenant,
      days: await usageByDay(db, scopes, range),
      storedBytes: await storedBytes(db, scopes),
    };
  }
}
