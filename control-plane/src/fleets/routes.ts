import {
  createdFleet,
  createFleetBody,
  done,
  type FleetInfo,
  fleet,
  fleetDetail,
  fleetList,
  SHARED_FLEET,
  updateFleetBody,
} from "@stepwell/sdk/api";
import { Refusal, randomHex } from "@stepwell/sdk/wire";
import { and, eq, notExists } from "drizzle-orm";
import type { Dependencies } from "../dependencies.ts";
import { type Route, route } from "../http/route.ts";
import { tenants } from "../tenants/tables.ts";
import { healthOf, listFleets, noSuchFleet, sealFleetSecret } from "./fleets.ts";
import { fleets } from "./tables.ts";

export function fleetRoutes(deps: Dependencies): Route[] {
  const { db, idempotent, commit } = deps;

  async function describe(id: string): Promise<FleetInfo> {
    const found = (await listFleets(deps)).find((candidate) => candidate.id === id);
    if (!found) throw noSuchFleet(id);
    return found;
  }

  return [
    route("GET", "/api/fleets", {
      summary: "List fleets, the shared one first",
      list: true,
      access: "operator",
      answer: fleetList,
      handle: async () => ({ fleets: await listFleets(deps) }),
    }),
    route("POST", "/api/fleets", {
      summary: "Register a fleet. Its secret is made unless one is given",
      access: "operator",
      body: createFleetBody,
      answer: createdFleet,
      handle: (call) =>
        idempotent(call, async () => {
          const { id, target, secret = `swrun_${randomHex(32)}` } = call.body;
          const row = {
            id: requireNotShared(id),
            target,
            secret: await sealFleetSecret(deps, id, secret),
            createdAt: Date.now(),
          };
          const record = { action: "fleet.create", target: id, detail: target };
          if (await commit(call, record, db.insert(fleets).values(row).onConflictDoNothing())) {
            return { ...(await describe(id)), secret };
          }
          throw new Refusal("conflict", `The fleet ${id} exists. Use another id, or update that one.`);
        }),
    }),
    route("GET", "/api/fleets/:id", {
      summary: "Get a fleet, with each runner's health and load",
      access: "operator",
      answer: fleetDetail,
      async handle({ params }) {
        const found = await describe(params.id);
        return { ...found, health: await healthOf(deps, found) };
      },
    }),
    route("PATCH", "/api/fleets/:id", {
      summary: "Change a fleet's runners or its secret",
      access: "operator",
      body: updateFleetBody,
      answer: fleet,
      async handle(call) {
        const id = requireNotShared(call.params.id);
        const { target } = call.body;
        const secret = call.body.secret && (await sealFleetSecret(deps, id, call.body.secret));
        if (target || secret) {
          await commit(
            call,
            { action: "fleet.update", target: id, detail: { ...target, secretChanged: secret !== undefined } },
            db.update(fleets).set({ target, secret }).where(eq(fleets.id, id)),
          );
        }
        return describe(id);
      },
    }),
    route("DELETE", "/api/fleets/:id", {
      summary: "Remove a fleet that no tenant is assigned",
      access: "operator",
      answer: done,
      async handle(call) {
        const id = requireNotShared(call.params.id);
        const unassigned = notExists(db.select().from(tenants).where(eq(tenants.fleet, id)));
        const removal = db.delete(fleets).where(and(eq(fleets.id, id), unassigned));
        if (await commit(call, { action: "fleet.delete", target: id }, removal)) return { ok: true } as const;
        const names = (await describe(id)).tenants.slice(0, 20).join(", ");
        throw new Refusal("conflict", `The fleet ${id} runs the code of ${names}. Assign them another fleet first.`);
      },
    }),
  ];
}

function requireNotShared(id: string): string {
  if (id !== SHARED_FLEET) return id;
  throw new Refusal("conflict", `The fleet ${SHARED_FLEET} is the server's own, and is set up where the server is.`);
}
