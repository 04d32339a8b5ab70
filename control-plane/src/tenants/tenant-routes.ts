import {
  createTenantBody,
  credentials,
  done,
  pageQuery,
  SHARED_FLEET,
  type Tenant,
  tenant,
  tenantPage,
  updateTenantBody,
} from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import { and, eq, exists, gt, sql } from "drizzle-orm";
import type * as z from "zod";
import type { Initiator } from "../audit/commit.ts";
import type { Dependencies } from "../dependencies.ts";
import { activatePending, nextRevision } from "../deployments/activation.ts";
import { requireFleet } from "../fleets/fleets.ts";
import { fleets } from "../fleets/tables.ts";
import { pageOf } from "../http/pagination.ts";
import { type Route, route } from "../http/route.ts";
import { createTenant } from "./creation.ts";
import { markDeleted } from "./removal.ts";
import { environments, tenants } from "./tables.ts";
import { readTenants, requireTenant, undeletedTenant } from "./tenants.ts";

export function tenantRoutes(deps: Dependencies): Route[] {
  const { db, idempotent, commit } = deps;
  return [
    route("POST", "/api/tenants", {
      summary: "Create a tenant, with a production environment, an admin key and a signing secret",
      access: "operator",
      body: createTenantBody,
      answer: credentials,
      handle: (call) => idempotent(call, () => createTenant(deps, call, call.body.name)),
    }),
    route("GET", "/api/tenants", {
      summary: "List tenants by name",
      list: true,
      access: "operator",
      query: pageQuery,
      answer: tenantPage,
      async handle({ query: { cursor, limit } }) {
        const rows = await readTenants(db, gt(tenants.name, cursor ?? ""), limit + 1);
        const { items, nextCursor } = pageOf(rows, limit, ({ name }) => name);
        return { tenants: items, nextCursor };
      },
    }),
    route("GET", "/api/tenants/:tenant", {
      summary: "Get a tenant",
      access: "operator",
      answer: tenant,
      handle: ({ params }) => requireTenant(db, params.tenant),
    }),
    route("PATCH", "/api/tenants/:tenant", {
      summary: "Suspend or resume a tenant, set its quotas, or assign it a fleet",
      access: "operator",
      body: updateTenantBody,
      answer: tenant,
      handle: (call) => updateTenant(deps, call, call.params.tenant, call.body),
    }),
    route("DELETE", "/api/tenants/:tenant", {
      summary: "Delete a tenant and all its data. Unfinished runs are dropped without compensation",
      access: "operator",
      answer: done,
      async handle(call) {
        const { name } = await requireTenant(db, call.params.tenant);
        const owned = eq(environments.tenant, name);
        await commit(
          call,
          { action: "tenant.delete", target: name, scope: { tenant: name } },
          db.update(tenants).set({ status: "deleting" }).where(undeletedTenant(name)),
          markDeleted(db, owned),
        );
        await activatePending(deps, owned);
        return { ok: true } as const;
      },
    }),
  ];
}

async function updateTenant(
  deps: Dependencies,
  initiator: Initiator,
  name: string,
  change: z.infer<typeof updateTenantBody>,
): Promise<Tenant> {
  const { db } = deps;
  const { suspended, quotas, fleet } = change;
  await requireTenant(db, name);
  const dedicated = fleet !== undefined && fleet !== SHARED_FLEET;
  const owned = eq(environments.tenant, name);
  const changed = await deps.commit(
    initiator,
    { action: actionOf(change), target: name, scope: { tenant: name }, detail: change },
    db
      .update(tenants)
      .set({
        status: suspended === undefined ? undefined : suspended ? "suspended" : "active",
        quotas: sql`json_patch(${tenants.quotas}, ${JSON.stringify(quotas ?? {})})`,
        fleet,
      })
      .where(
        and(
          undeletedTenant(name),
          dedicated ? exists(db.select().from(fleets).where(eq(fleets.id, fleet))) : undefined,
        ),
      ),
    ...(suspended === undefined ? [] : [db.update(environments).set({ revision: nextRevision() }).where(owned)]),
  );
  if (!changed) {
    if (dedicated) await requireFleet(deps, fleet);
    throw new Refusal("conflict", `The tenant ${name} is being deleted, and cannot be changed.`);
  }
  await activatePending(deps, owned);
  return requireTenant(db, name);
}

function actionOf({ suspended, fleet }: z.infer<typeof updateTenantBody>): string {
  if (suspended !== undefined) return suspended ? "tenant.suspend" : "tenant.resume";
  return fleet === undefined ? "tenant.update" : "tenant.assign";
}
