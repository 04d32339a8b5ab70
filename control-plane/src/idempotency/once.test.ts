import { expect, test } from "vitest";
import { startPlane, stopClock } from "../plane.fixture.ts";

const once = { "idempotency-key": "k" };

test("simultaneous repeats on two servers make one key, and all learn it", async () => {
  const { call, tenant, sibling } = await startPlane();
  const { key } = await tenant();
  const other = sibling().call;
  const answers = await Promise.all(
    [call, other, call, other].map((via) => via(key, "POST /api/keys", { role: "read" }, once)),
  );
  expect(new Set(answers.map(({ body }) => body.key))).toEqual(new Set([expect.stringMatching(/^sw_/)]));
  expect((await call(key, "GET /api/keys")).body.keys).toHaveLength(2);
});

test("another key of the environment is not given the stored answer", async () => {
  const { call, tenant } = await startPlane();
  const { key } = await tenant();
  const second = (await call(key, "POST /api/keys", { role: "admin" }, once)).body.key;
  expect((await call(second, "POST /api/keys", { role: "admin" }, once)).status).toBe(409);
});

test("a request that failed leaves its key unused", async () => {
  const { operator, tenant } = await startPlane();
  await tenant();
  expect((await operator("POST /api/tenants", { name: "acme" }, once)).status).toBe(409);
  expect((await operator("POST /api/tenants", { name: "other" }, once)).status).toBe(200);
});

test("the claim of a server that died lapses", async () => {
  const advance = stopClock();
  const { call, tenant, client } = await startPlane();
  const { key } = await tenant();
  await call(key, "POST /api/keys", { role: "read" }, once);
  await client.execute(`update stored_answers set answer = null, expires_at = ${Date.now() + 15_000}`);
  const retry = call(key, "POST /api/keys", { role: "read" }, once);
  advance(15_001);
  expect((await retry).status).toBe(200);
});
