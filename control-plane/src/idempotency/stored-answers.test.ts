import { expect, test } from "vitest";
import { startControlPlane, stopClock } from "../control-plane.fixture.ts";

const keyed = { "idempotency-key": "k" };

test("simultaneous repeats on two servers make one key, and all learn it", async () => {
  const { call, tenant, sibling } = await startControlPlane();
  const { key } = await tenant();
  const other = sibling().call;
  const answers = await Promise.all(
    [call, other, call, other].map((via) => via(key, "POST /api/keys", { role: "read" }, keyed)),
  );
  expect(new Set(answers.map(({ body }) => body.key))).toEqual(new Set([expect.stringMatching(/^sw_/)]));
  expect((await call(key, "GET /api/keys")).body.keys).toHaveLength(2);
});

test("another key of the environment is not given the stored answer", async () => {
  const { call, tenant } = await startControlPlane();
  const { key } = await tenant();
  const second = (await call(key, "POST /api/keys", { role: "admin" }, keyed)).body.key;
  expect((await call(second, "POST /api/keys", { role: "admin" }, keyed)).status).toBe(409);
});

test("a request that failed leaves its key unused", async () => {
  const { operator, tenant } = await startControlPlane();
  await tenant();
  expect((await operator("POST /api/tenants", { name: "acme" }, keyed)).status).toBe(409);
  expect((await operator("POST /api/tenants", { name: "other" }, keyed)).status).toBe(200);
});

test("the claim of a server that died lapses", async () => {
  const advance = stopClock();
  const { call, tenant, client } = await startControlPlane();
  const { key } = await tenant();
  await call(key, "POST /api/keys", { role: "read" }, keyed);
  await client.execute(`update stored_answers set answer = null, expires_at = ${Date.now() + 15_000}`);
  const retry = call(key, "POST /api/keys", { role: "read" }, keyed);
  advance(15_001);
  expect((await retry).status).toBe(200);
});
