import { expect, test, vi } from "vitest";
import { OPERATOR_KEY, startControlPlane, stopClock } from "../control-plane.fixture.ts";

const HOUR_MS = 3_600_000;

test("looking for promotions, deletions, unused bundles and expired rows scans no table", async () => {
  const { options, client, sibling } = await startControlPlane();
  const execute = vi.fn(options.sql.execute);
  await sibling({ sql: { ...options.sql, execute } }).controlPlane.maintain();
  const looks = execute.mock.calls
    .map(([statement]) => statement)
    .filter(({ sql }) => /"(activated_revision|touched_at|expires_at)"/.test(sql.split(" where ").slice(1).join()));
  expect(looks.map(({ sql }) => /from "(\w+)"/.exec(sql)?.[1]).sort()).toEqual([
    "deployments",
    "environments",
    "environments",
    "nonces",
    "sessions",
    "stored_answers",
    "tenants",
  ]);
  for (const { sql, args } of looks) {
    const { rows } = await client.execute({ sql: `explain query plan ${sql}`, args });
    expect(
      rows.map(({ detail }) => detail).filter((step) => /^SCAN (?!.*environments_to_)/.test(`${step}`)),
      sql,
    ).toEqual([]);
  }
});

test("expired nonces, sessions and stored answers are removed", async () => {
  const advance = stopClock();
  const { controlPlane, tenant, deploy, call, client } = await startControlPlane();
  const acme = await tenant();
  await deploy(acme, "order");
  await call(acme.key, "POST /api/session", undefined, { "idempotency-key": "k" });
  const counts = () =>
    Promise.all(
      ["nonces", "sessions", "stored_answers"].map(
        async (t) => (await client.execute(`select 1 from ${t}`)).rows.length,
      ),
    );
  await controlPlane.maintain();
  expect(await counts()).toEqual([1, 1, 1]);
  advance(25 * HOUR_MS);
  await controlPlane.maintain();
  expect(await counts()).toEqual([0, 0, 0]);
});

test("a deletion that fails half-way keeps the name taken, and is finished later", async () => {
  const advance = stopClock();
  const { controlPlane, tenant, deploy, operator, options, blobs } = await startControlPlane();
  await deploy(await tenant(), "order");
  await operator("DELETE /api/tenants/acme");
  vi.spyOn(options.blobs, "delete").mockRejectedValueOnce(new Error("the store is down"));
  advance(HOUR_MS / 2);
  await controlPlane.maintain();
  expect((await tenant()).message).toContain("still being deleted");
  await controlPlane.maintain();
  expect([blobs.size, (await tenant()).tenant]).toEqual([0, "acme"]);
});

test("a bundle store that fails gives 503, and the same bundle deploys once it is back", async () => {
  const { tenant, deploy, options } = await startControlPlane();
  const acme = await tenant();
  vi.spyOn(options.blobs, "put").mockRejectedValueOnce(new Error("ENOSPC"));
  expect((await deploy(acme, "order")).status).toBe(503);
  expect((await deploy(acme, "order")).body.current).toBe(true);
});

test("an environment that is made just as its tenant is deleted is refused, and the name comes free", async () => {
  const advance = stopClock();
  const { controlPlane, options, operator, tenant, sibling } = await startControlPlane();
  await tenant();
  const batch: typeof options.sql.batch = async (statements) => {
    if (statements[0]?.sql.startsWith('insert into "environments"')) await operator("DELETE /api/tenants/acme");
    return options.sql.batch(statements);
  };
  const { call } = sibling({ sql: { ...options.sql, batch } });
  const { status, body } = await call(OPERATOR_KEY, "POST /api/tenants/acme/environments", { name: "staging" });
  expect([status, body.message]).toEqual([409, "The tenant acme is being deleted."]);
  advance(HOUR_MS);
  await controlPlane.maintain();
  expect((await operator("GET /api/tenants/acme")).status).toBe(404);
});
