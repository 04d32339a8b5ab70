import {
  createEnvironmentBody,
  credentials,
  done,
  environment,
  environmentList,
  ownEnvironment,
  suspendEnvironmentBody,
  updateEnvironmentBody,
} from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import { eq, isNull } from "drizzle-orm";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { activatePending, nextRevision } from "../deployments/activation.ts";
import { type Route, route } from "../http/route.ts";
import { createEnvironment } from "./creation.ts";
import { readEnvironments, requireEnvironment } from "./environments.ts";
import { markDeleted } from "./removal.ts";
import { environments } from "./tables.ts";
import { requireTenant } from "./tenants.ts";

export function environmentRoutes(deps: Dependencies): Route[] {
  const { db, idempotent, commit } = deps;
  return [
    route("GET", "/api/environment", {
      summary: "Get the key's environment, with its retention and quotas",
      access: "read",
      answer: ownEnvironment,
      handle: ({ principal }) => requireEnvironment(db, principal.scope),
    }),
    route("PATCH", "/api/environment", {
      summary: "Set how long the environment keeps ended runs",
      access: "admin",
      body: updateEnvironmentBody,
      answer: ownEnvironment,
      async handle(call) {
        const { scope } = call.principal;
        const change = { retentionMs: call.body.retention };
        await commit(
          call,
          { action: "environment.update", target: scopePath(scope), detail: change },
          db.update(environments).set(change).where(inScope(environments, scope)),
        );
        return requireEnvironment(db, scope);
      },
    }),
    route("GET", "/api/tenants/:tenant/environments", {
      summary: "List a tenant's environments",
      list: true,
      access: "operator",
      answer: environmentList,
      async handle({ params }) {
        const { name } = await requireTenant(db, params.tenant);
        return { environments: await readEnvironments(db, eq(environments.tenant, name)) };
      },
    }),
    route("POST", "/api/tenants/:tenant/environments", {
      summary: "Create an environment, with an admin key and a signing secret",
      access: "operator",
      body: createEnvironmentBody,
      answer: credentials,
      handle: (call) =>
        idempotent(call, () =>
          createEnvironment(deps, call, { tenant: call.params.tenant, environment: call.body.name }),
        ),
    }),
    route("PATCH", "/api/tenants/:tenant/environments/:environment", {
      summary: "Suspend or resume an environment",
      access: "operator",
      body: suspendEnvironmentBody,
      answer: environment,
      async handle(call) {
        const { params: scope, body } = call;
        const changed = await commit(
          call,
          { action: body.suspended ? "environment.suspend" : "environment.resume", target: scopePath(scope), scope },
          db
            .update(environments)
            .set({ status: body.suspended ? "suspended" : "active", revision: nextRevision() })
            .where(inScope(environments, scope, isNull(environments.deletedAt))),
        );
        const found = await requireEnvironment(db, scope);
        if (!changed) throw new Refusal("conflict", `${scopePath(scope)} is being deleted, and cannot be changed.`);
        await activatePending(deps, inScope(environments, scope));
        return found;
      },
    }),
    route("DELETE", "/api/tenants/:tenant/environments/:environment", {
      summary: "Delete an environment and all its data. Unfinished runs are dropped without compensation",
      access: "operator",
      answer: done,
      async handle(call) {
        const scope = call.params;
        await requireEnvironment(db, scope);
        await commit(
          call,
          { action: "environment.delete", target: scopePath(scope), scope },
          markDeleted(db, inScope(environments, scope)),
        );
        await activatePending(deps, inScope(environments, scope));
        return { ok: true } as const;
      },
    }),
  ];
}
