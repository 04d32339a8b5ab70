import { apiKey, type CreatedKey, createdKey, createKeyBody, keyList } from "@stepwell/sdk/api";
import { overLimit } from "@stepwell/sdk/values";
import { Refusal, type Scope } from "@stepwell/sdk/wire";
import { and, desc, eq, gt, isNull, or, type SQL, sql } from "drizzle-orm";
import type * as z from "zod";
import type { Initiator } from "../audit/commit.ts";
import { inScope } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { type Route, route } from "../http/route.ts";
import { requireEnvironment } from "../tenants/environments.ts";
import { describeKey, keyRow, newKey } from "./keys.ts";
import { keys } from "./tables.ts";

const MAX_LIVE_KEYS = 1_000;

export function keyRoutes(deps: Dependencies): Route[] {
  const { db, idempotent, commit } = deps;
  return [
    route("GET", "/api/keys", {
      summary: "List the environment's keys: those that work, newest first, then the latest revoked and expired ones",
      list: true,
      access: "admin",
      answer: keyList,
      async handle({ principal }) {
        const rows = await db
          .select()
          .from(keys)
          .where(inScope(keys, principal.scope))
          .orderBy(desc(sql`(${live()})`), desc(keys.createdAt))
          .limit(MAX_LIVE_KEYS + 100);
        return { keys: rows.map(describeKey) };
      },
    }),
    route("POST", "/api/keys", {
      summary: "Create a key",
      access: "admin",
      body: createKeyBody,
      answer: createdKey,
      handle: (call) => idempotent(call, () => createKey(deps, call, call.principal.scope, call.body)),
    }),
    route("DELETE", "/api/keys/:id", {
      summary: "Revoke a key, and with it its tokens, sessions and open streams",
      access: "admin",
      answer: apiKey,
      async handle(call) {
        const { id } = call.params;
        const named = inScope(keys, call.principal.scope, eq(keys.id, id));
        const unrevoked = and(named, isNull(keys.revokedAt));
        await commit(
          call,
          { action: "key.revoke", target: id },
          db.update(keys).set({ revokedAt: Date.now() }).where(unrevoked),
        );
        const [row] = await db.select().from(keys).where(named);
        // The id is not repeated: someone may have pasted a whole key in its place.
        if (!row) throw new Refusal("not_found", "This environment has no key with that id.");
        return describeKey(row);
      },
    }),
    route("POST", "/api/tenants/:tenant/environments/:environment/keys", {
      summary: "Create a key for a tenant that has lost its own",
      access: "operator",
      body: createKeyBody,
      answer: createdKey,
      handle: (call) => idempotent(call, () => createKey(deps, call, call.params, call.body)),
    }),
  ];
}

async function createKey(
  { db, commit }: Dependencies,
  initiator: Initiator,
  scope: Scope,
  grant: z.infer<typeof createKeyBody>,
): Promise<CreatedKey> {
  await requireEnvironment(db, scope);
  const count = (await db.$count(keys, inScope(keys, scope, live()))) + 1;
  if (count > MAX_LIVE_KEYS) {
    const size = overLimit("With this one the environment's total", count, MAX_LIVE_KEYS, "keys");
    throw new Refusal("conflict", `${size} Revoke one, or give browsers tokens instead.`);
  }
  const key = newKey();
  const row = keyRow(scope, key, { ...grant, name: grant.name ?? grant.role });
  const { id, name, role, expiresAt } = row;
  await commit(
    initiator,
    { action: "key.create", target: id, scope, detail: { name, role, expiresAt } },
    db.insert(keys).values(row),
  );
  return { ...describeKey(row), key };
}

function live(): SQL | undefined {
  return and(isNull(keys.revokedAt), or(isNull(keys.expiresAt), gt(keys.expiresAt, Date.now())));
}
