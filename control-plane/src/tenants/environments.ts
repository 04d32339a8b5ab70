import { DEFAULT_QUOTAS, type Environment, type OwnEnvironment } from "@stepwell/sdk/api";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, isNull, type SQL } from "drizzle-orm";
import type { Base } from "../base.ts";
import type { Database } from "../database/database.ts";
import { pathOf, within } from "../database/scoped.ts";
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
  const [environment] = await readEnvironments(db, within(environments, scope));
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

/** The environment, if it may be used. */
export function active<T extends Environment>(scope: Scope, environment: T | undefined): T {
  if (environment?.status === "active") return environment;
  if (environment?.status !== "suspended") throw noSuchEnvironment(scope);
  throw new Refusal("suspended", `${pathOf(scope)} is suspended. Its runs are kept; ask the operator to resume it.`);
}

function noSuchEnvironment(scope: Scope): Refusal {
  return new Refusal("not_found", `There is no environment ${pathOf(scope).slice(0, 130)}.`);
}

/** Reads an environment through the cache. */
export type EnvironmentLookup = (scope: Scope) => OwnEnvironment | Promise<OwnEnvironment | undefined>;

export function createEnvironmentLookup({ db, caches }: Base): EnvironmentLookup {
  const cache = caches.create<OwnEnvironment>();
  return (scope) =>
    cache.get(pathOf(scope), async () => (await readEnvironments(db, within(environments, scope))).at(0));
}
