import { DEFAULT_QUOTAS, type Environment, type OwnEnvironment } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, isNull, type SQL } from "drizzle-orm";
import type { Database } from "../database/database.ts";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { environments, tenants } from "./tables.ts";

/** Environments with what they inherit from their tenants: quotas, fleet, and a suspension or deletion. */
export async function readEnvironments(db: Database, filter: SQL | undefined): Promise<OwnEnvironment[]> {
  const rows = await db
    .select({ own: environments, tenant: tenants })
    .from(environments)
    .innerJoin(tenants, eq(tenants.name, environments.tenant))
    .where(filter)
    .orderBy(environments.createdAt, environments.environment);
  return rows.map(({ own, tenant }) => ({
    tenant: own.tenant,
    name: own.environment,
    status: own.status === "deleting" || tenant.status === "active" ? own.status : tenant.status,
    currentVersion: own.currentVersion,
    retentionMs: own.retentionMs,
    createdAt: own.createdAt,
    quotas: { ...DEFAULT_QUOTAS, ...tenant.quotas },
    fleet: tenant.fleet,
  }));
}

export async function requireEnvironment(db: Database, scope: Scope): Promise<OwnEnvironment> {
  const [environment] = await readEnvironments(db, inScope(environments, scope));
  if (!environment) throw noSuchEnvironment(scope);
  return environment;
}

export async function liveEnvironments(db: Database): Promise<Array<{ scope: Scope; retentionMs: number }>> {
  const { tenant, environment, retentionMs } = environments;
  return db
    .select({ scope: { tenant, environment }, retentionMs })
    .from(environments)
    .where(isNull(environments.deletedAt));
}

/** Returns the environment if it is active. Refuses with `suspended` or `not_found`. */
export function assertActive<T extends Environment>(scope: Scope, environment: T | undefined): T {
  if (environment?.status === "active") return environment;
  if (environment?.status !== "suspended") throw noSuchEnvironment(scope);
  throw new Refusal("suspended", `${scopePath(scope)} is suspended. Its runs are kept; ask the operator to resume it.`);
}

function noSuchEnvironment(scope: Scope): Refusal {
  return new Refusal("not_found", `There is no environment ${scopePath(scope).slice(0, 130)}.`);
}

/** Reads an environment through the cache. */
export type EnvironmentLookup = (scope: Scope) => OwnEnvironment | Promise<OwnEnvironment | undefined>;

export function createEnvironmentLookup({ db, caches }: Dependencies): EnvironmentLookup {
  const cache = caches.create<OwnEnvironment>();
  return (scope) =>
    cache.get(scopePath(scope), async () => (await readEnvironments(db, inScope(environments, scope))).at(0));
}
