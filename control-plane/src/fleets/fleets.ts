import type { Fleet } from "@stepwell/orchestrator";
import { type FleetInfo, type RunnerHealth, SHARED_FLEET } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import { eq, ne } from "drizzle-orm";
import type { Dependencies } from "../dependencies.ts";
import { tenants } from "../tenants/tables.ts";
import { fleets } from "./tables.ts";

function encryptionContext(id: string): string {
  return `secret of fleet ${id}`;
}

export function sealFleetSecret({ vault }: Dependencies, id: string, secret: string): Promise<string> {
  return vault.seal(secret, encryptionContext(id));
}

/** A fleet with its secret, for dispatch. A dedicated one that cannot be found is never replaced by the shared one. */
export async function requireFleet({ db, vault }: Dependencies, id: string): Promise<Fleet> {
  if (id === SHARED_FLEET) return { id, kind: "shared" };
  const row = await db.select().from(fleets).where(eq(fleets.id, id)).get();
  if (!row) throw noSuchFleet(id);
  return { id, ...row.target, secret: await vault.open(row.secret, encryptionContext(id)) };
}

/** The shared fleet, then the registered ones. */
export async function listFleets({ db }: Dependencies): Promise<FleetInfo[]> {
  const [rows, assigned] = await db.batch([
    db.select({ id: fleets.id, target: fleets.target, createdAt: fleets.createdAt }).from(fleets).orderBy(fleets.id),
    db.select({ name: tenants.name, fleet: tenants.fleet }).from(tenants).where(ne(tenants.fleet, SHARED_FLEET)),
  ]);
  return [{ id: SHARED_FLEET, target: null, createdAt: null }, ...rows].map((row) => ({
    ...row,
    tenants: assigned.filter(({ fleet }) => fleet === row.id).map(({ name }) => name),
  }));
}

/** Asks each runner of the fleet for its status. Where each tenant has its own runners, asks the first tenant's. */
export async function healthOf(deps: Dependencies, { id, tenants }: FleetInfo): Promise<RunnerHealth[]> {
  const runners = await deps.runnerHealth(await requireFleet(deps, id), tenants[0]);
  return runners.map(({ name: runner, status, error }) => {
    if (!status) return { runner, status: "down", reason: error };
    const { draining, executing, queued, capacity, wall, version } = status;
    return { runner, status: draining ? "draining" : "up", executing, queued, capacity, wall, version };
  });
}

export function noSuchFleet(id: string): Refusal {
  return new Refusal(
    "not_found",
    `There is no fleet ${id.slice(0, 64)}. \`stepwell fleets list\` shows those there are.`,
  );
}
