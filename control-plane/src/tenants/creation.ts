import { type Credentials, SHARED_FLEET } from "@stepwell/sdk/api";
import { limits } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, sql } from "drizzle-orm";
import type { Initiator } from "../audit/commit.ts";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { newSigningSecret, readSigningSecrets, sealSigningSecret } from "../deployments/signing.ts";
import { keyRow, newKey } from "../keys/keys.ts";
import { keys } from "../keys/tables.ts";
import { readEnvironments } from "./environments.ts";
import { environments, tenants } from "./tables.ts";
import { requireTenant, undeletedTenant } from "./tenants.ts";

const FIRST_ENVIRONMENT = "production";

export function createTenant(
  deps: Dependencies,
  initiator: Initiator,
  name: string,
  key = newKey(),
): Promise<Credentials> {
  return create(deps, initiator, "tenant", { tenant: name, environment: FIRST_ENVIRONMENT }, key);
}

export function createEnvironment(deps: Dependencies, initiator: Initiator, scope: Scope): Promise<Credentials> {
  return create(deps, initiator, "environment", scope, newKey());
}

/** Makes the tenant that `dev` works in, unless it is there, and gives the same key on every start. */
export async function provision(deps: Dependencies, name: string): Promise<Credentials> {
  const scope = { tenant: name, environment: FIRST_ENVIRONMENT };
  const key = newKey(deps.vault.secretFor(`development key of ${name}`));
  const [signingSecret] = await readSigningSecrets(deps, scope);
  if (signingSecret === undefined) return createTenant(deps, {}, name, key);
  const row = keyRow(scope, key, { name: "admin", role: "admin" });
  await deps.db
    .insert(keys)
    .values(row)
    .onConflictDoUpdate({ target: keys.id, set: { revokedAt: null } });
  return { ...scope, key, signingSecret };
}

async function create(
  deps: Dependencies,
  initiator: Initiator,
  what: "tenant" | "environment",
  scope: Scope,
  key: string,
): Promise<Credentials> {
  const { db } = deps;
  const createdAt = Date.now();
  const signingSecret = newSigningSecret();
  const target = what === "tenant" ? scope.tenant : scopePath(scope);
  const tenant = { name: scope.tenant, status: "active", quotas: {}, fleet: SHARED_FLEET, createdAt } as const;
  const environment = {
    ...scope,
    // Null, which fails the batch, once the tenant is being deleted: nothing would ever remove this environment.
    ...(what === "environment" && {
      tenant: sql`(select name from ${tenants} where ${undeletedTenant(scope.tenant)})`,
    }),
    status: "active",
    signingSecret: await sealSigningSecret(deps, scope, signingSecret),
    retentionMs: limits.retentionMs,
    createdAt,
  } as const;
  try {
    await deps.commit(
      initiator,
      { action: `${what}.create`, target, scope },
      db.insert(environments).values(environment),
      db.insert(keys).values(keyRow(scope, key, { name: "admin", role: "admin" })),
      ...(what === "tenant" ? [db.insert(tenants).values(tenant)] : []),
    );
  } catch (error) {
    if (what === "environment" && (await requireTenant(db, scope.tenant)).status === "deleting") {
      throw new Refusal("conflict", `The tenant ${scope.tenant} is being deleted.`);
    }
    // A primary key refuses a name that is taken, and undoes the whole batch.
    const [taken] =
      what === "tenant"
        ? await db.select().from(tenants).where(eq(tenants.name, scope.tenant))
        : await readEnvironments(db, inScope(environments, scope));
    if (!taken) throw error;
    const why = taken.status === "deleting" ? "is still being deleted. Try again shortly" : "exists. Use another name";
    throw new Refusal("conflict", `The ${what} ${target} ${why}.`);
  }
  return { ...scope, key, signingSecret };
}
