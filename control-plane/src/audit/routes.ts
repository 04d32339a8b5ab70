import { auditPage, auditQuery, operatorAuditQuery } from "@stepwell/sdk/api";
import { and, desc, eq, gte, lt, type SQL } from "drizzle-orm";
import type * as z from "zod";
import { inScope } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { pageOf, parseIdCursor } from "../http/pagination.ts";
import { type Route, route } from "../http/route.ts";
import { requireEnvironment } from "../tenants/environments.ts";
import { auditLog } from "./tables.ts";

export function auditRoutes({ db }: Dependencies): Route[] {
  async function list(query: z.infer<typeof auditQuery>, filter: SQL | undefined): Promise<z.infer<typeof auditPage>> {
    const rows = await db
      .select()
      .from(auditLog)
      .where(
        and(
          filter,
          query.action === undefined ? undefined : eq(auditLog.action, query.action),
          query.cursor === undefined ? undefined : lt(auditLog.id, parseIdCursor(query.cursor)),
        ),
      )
      .orderBy(desc(auditLog.id))
      .limit(query.limit + 1);
    const { items, nextCursor } = pageOf(rows, query.limit, ({ id }) => String(id));
    return { entries: items, nextCursor };
  }

  return [
    route("GET", "/api/audit", {
      summary: "List the administrative acts in the environment, newest first",
      list: true,
      access: "admin",
      query: auditQuery,
      answer: auditPage,
      async handle({ principal: { scope }, query }) {
        // The operator's entries outlive a deleted environment, whose name this one may have reused.
        const { createdAt } = await requireEnvironment(db, scope);
        return list(query, inScope(auditLog, scope, gte(auditLog.at, createdAt)));
      },
    }),
    route("GET", "/api/operator/audit", {
      summary: "List every administrative act, newest first",
      list: true,
      access: "operator",
      query: operatorAuditQuery,
      answer: auditPage,
      handle: ({ query }) => list(query, query.tenant === undefined ? undefined : eq(auditLog.tenant, query.tenant)),
    }),
  ];
}
