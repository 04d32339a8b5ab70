import type { Assignment, Directory, Fleet } from "@stepwell/orchestrator";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, ne } from "drizzle-orm";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { noSuchDeployment } from "../deployments/deployments.ts";
import { deployments } from "../deployments/tables.ts";
import { causeOf, refusalOf } from "../http/errors.ts";
import { errorKeyOf } from "../runs/sealed-errors.ts";
import { signQuery } from "../secrets/signed-urls.ts";
import { assertActive, requireEnvironment } from "../tenants/environments.ts";
import { requireTenant } from "../tenants/tenants.ts";
import { openVariables } from "../variables/variables.ts";
import { requireFleet } from "./fleets.ts";

/** A runner that comes later than this is refused, and the run is dispatched again with a fresh URL. */
const URL_TTL_MS = 3_600_000;

export function createDirectory(deps: Dependencies): Directory {
  const { db, vault, caches } = deps;
  const assignments = caches.create<Assignment>();
  const tenantFleets = caches.create<Fleet>();
  const lastSeen = new Map<string, Fleet>();
  const originFor = (fleet: Fleet): string => deps.runnerUrl?.(fleet) ?? deps.publicUrl();

  /** Returns the same object while the fleet is unchanged, because dispatch keys its runners' state by that object. */
  async function readFleet(id: string): Promise<Fleet> {
    const fleet = await requireFleet(deps, id);
    const last = lastSeen.get(id);
    if (last && JSON.stringify(last) === JSON.stringify(fleet)) return last;
    lastSeen.set(id, fleet);
    return fleet;
  }

  async function assign(scope: Scope, version: string): Promise<Assignment> {
    const { quotas, fleet: fleetId } = assertActive(scope, await requireEnvironment(db, scope));
    const stored = inScope(deployments, scope, eq(deployments.version, version), ne(deployments.status, "deleting"));
    const [row, fleet, variables] = await Promise.all([
      db.select({ hash: deployments.hash }).from(deployments).where(stored).get(),
      readFleet(fleetId),
      openVariables(deps, scope),
    ]);
    if (!row) throw noSuchDeployment(version);
    const { hash } = row;
    const query = signQuery(vault, ["bundle", scopePath(scope), hash], URL_TTL_MS);
    const bundle = { url: `${originFor(fleet)}/bundles/${scopePath(scope)}/${hash}?${query}`, hash };
    const workload = {
      scope,
      version,
      bundle,
      ...variables,
      errorKey: errorKeyOf(vault, scope),
      maxExecuting: quotas.executingRuns,
    };
    return { workload, fleet, publicUrl: deps.publicUrl() };
  }

  async function fleetOf(tenant: string): Promise<Fleet> {
    const load = async (): Promise<Fleet> => readFleet((await requireTenant(db, tenant)).fleet);
    return tenantFleets.get(tenant, () => load().catch(forTenant));
  }

  /** A waiting run shows this error to its tenant, so an internal error, which may quote SQL, is only logged. */
  function forTenant(error: unknown): never {
    const refusal = refusalOf(error);
    if (refusal) throw refusal;
    deps.log("error", "A tenant's settings could not be read", { error: causeOf(error) });
    throw new Refusal("unavailable", "The environment's settings cannot be read. The operator's log has the cause.");
  }

  return {
    fleetOf,
    assignment: async (scope, version) =>
      assignments.get(`${scopePath(scope)}/${version}`, () => assign(scope, version).catch(forTenant)),
  };
}
