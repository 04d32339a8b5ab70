import type { Assignment, Directory, Fleet } from "@stepwell/orchestrator";
import { fields, journalPage, Refusal, type Scope } from "@stepwell/sdk/wire";
import { eq, ne } from "drizzle-orm";
import type { Base } from "../base.ts";
import { pathOf, within } from "../database/scoped.ts";
import { bundleResponse } from "../deployments/bundles.ts";
import { noSuchDeployment } from "../deployments/deployments.ts";
import { deployments } from "../deployments/tables.ts";
import { causeOf, refusalOf } from "../http/errors.ts";
import { type Route, route } from "../http/route.ts";
import { errorKeyOf } from "../runs/journal-errors.ts";
import { signedQuery, signQuery, verifyQuery } from "../secrets/signed-urls.ts";
import { active, requireEnvironment } from "../tenants/environments.ts";
import { requireTenant } from "../tenants/tenants.ts";
import { openVariables } from "../variables/variables.ts";
import { requireFleet } from "./fleets.ts";

/** A runner that comes later than this is refused, and the run is dispatched again with a fresh URL. */
const URL_TTL_MS = 3_600_000;

export function createDirectory(base: Base): Directory {
  const { db, vault, caches } = base;
  const assignments = caches.create<Assignment>();
  const tenantFleets = caches.create<Fleet>();
  const lastSeen = new Map<string, Fleet>();
  const originFor = (fleet: Fleet): string => base.runnerUrl?.(fleet) ?? base.publicUrl();

  /** The same object for as long as the fleet is unchanged: dispatch hangs its runners' state on it. */
  async function readFleet(id: string): Promise<Fleet> {
    const fleet = await requireFleet(base, id);
    const last = lastSeen.get(id);
    if (last && JSON.stringify(last) === JSON.stringify(fleet)) return last;
    lastSeen.set(id, fleet);
    return fleet;
  }

  async function assign(scope: Scope, version: string): Promise<Assignment> {
    const { quotas, fleet: fleetId } = active(scope, await requireEnvironment(db, scope));
    const stored = within(deployments, scope, eq(deployments.version, version), ne(deployments.status, "deleting"));
    const [row, fleet, variables] = await Promise.all([
      db.select({ hash: deployments.hash }).from(deployments).where(stored).get(),
      readFleet(fleetId),
      openVariables(base, scope),
    ]);
    if (!row) throw noSuchDeployment(version);
    const { hash } = row;
    const query = signQuery(vault, ["bundle", pathOf(scope), hash], URL_TTL_MS);
    const bundle = { url: `${originFor(fleet)}/bundles/${pathOf(scope)}/${hash}?${query}`, hash };
    const workload = {
      scope,
      version,
      bundle,
      ...variables,
      errorKey: errorKeyOf(vault, scope),
      maxExecuting: quotas.executingRuns,
    };
    return { workload, fleet, publicUrl: base.publicUrl() };
  }

  async function fleetOf(tenant: string): Promise<Fleet> {
    const load = async (): Promise<Fleet> => readFleet((await requireTenant(db, tenant)).fleet);
    return tenantFleets.get(tenant, () => load().catch(forTenant));
  }

  /** A waiting run shows the reason to its tenant, who must not see a query. */
  function forTenant(error: unknown): never {
    const refusal = refusalOf(error);
    if (refusal) throw refusal;
    base.log("error", "A tenant's settings could not be read", { error: causeOf(error) });
    throw new Refusal("unavailable", "The environment's settings cannot be read. The operator's log has the cause.");
  }

  return {
    fleetOf,
    assignment: async (scope, version) =>
      assignments.get(`${pathOf(scope)}/${version}`, () => assign(scope, version).catch(forTenant)),
    async journalUrl(scope, runId) {
      const query = signQuery(vault, ["journal", pathOf(scope), runId], URL_TTL_MS);
      const origin = originFor(await fleetOf(scope.tenant));
      return `${origin}/journals/${pathOf(scope)}?run=${encodeURIComponent(runId)}&${query}`;
    },
  };
}

/** What the directory's signed URLs lead to. Neither needs the database. */
export function runnerRoutes(base: Base): Route[] {
  return [
    route({
      method: "GET",
      path: "/bundles/:tenant/:environment/:hash",
      summary: "A bundle, for a runner that was given its signed URL",
      access: "public",
      query: signedQuery,
      answer: "application/octet-stream",
      handle({ params, query }) {
        verifyQuery(base.vault, ["bundle", pathOf(params), params.hash], query);
        return bundleResponse(base, params, params.hash);
      },
    }),
    route({
      method: "GET",
      path: "/journals/:tenant/:environment",
      summary: "A page of a run's journal, for a runner that was given its signed URL",
      access: "public",
      query: signedQuery.extend({ run: fields.shortText.default(""), cursor: fields.name.optional() }),
      answer: journalPage,
      handle({ params: scope, query }) {
        verifyQuery(base.vault, ["journal", pathOf(scope), query.run], query);
        return base.engine.journal({ scope, runId: query.run }, { cursor: query.cursor, limit: 1_000 });
      },
    }),
  ];
}
