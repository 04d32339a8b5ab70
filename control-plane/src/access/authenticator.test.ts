import { sha256Hex } from "@stepwell/sdk/wire";
import { decodeJwt, SignJWT, UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { OPERATOR_KEY, startControlPlane, stopClock } from "../control-plane.fixture.ts";
import { MAX_AGE_MS } from "../database/caches.ts";
import { Vault } from "../secrets/vault.ts";

const WHO = "GET /api/whoami";
const cookieOf = (answer) => ({ cookie: answer.headers.get("set-cookie").split(";")[0] });

test("a revoked key, its tokens and its sessions stop at once here, and within seconds in another process", async () => {
  const advance = stopClock();
  const { call, tenant, sibling } = await startControlPlane();
  const admin = (await tenant()).key;
  const { key, id } = (await call(admin, "POST /api/keys", { role: "trigger" })).body;
  const { token } = (await call(key, "POST /api/tokens", { can: ["read"] })).body;
  const cookie = cookieOf(await call(key, "POST /api/session"));
  const statuses = async (via) =>
    [await via(key, WHO), await via(token, WHO), await via(undefined, WHO, undefined, cookie)].map((a) => a.status);
  const other = sibling().call;
  expect([await statuses(call), await statuses(other)].flat()).toEqual([200, 200, 200, 200, 200, 200]);

  await call(admin, `DELETE /api/keys/${id}`);
  expect(await statuses(call)).toEqual([401, 401, 401]);
  advance(MAX_AGE_MS);
  expect(await statuses(other)).toEqual([401, 401, 401]);
});

test("a key expires on time, takes its tokens with it, and shows its last use", async () => {
  const advance = stopClock();
  const { call, tenant } = await startControlPlane();
  const admin = (await tenant()).key;
  const made = (await call(admin, "POST /api/keys", { role: "trigger", ttl: "10m" })).body;
  expect(made.lastUsedAt).toBeNull();
  const { token, expiresAt } = (await call(made.key, "POST /api/tokens", { can: ["read"] })).body;
  expect(expiresAt).toBe(made.expiresAt);
  advance(599_999);
  expect((await call(token, WHO)).status).toBe(200);
  const lastUsedAt = Date.now();
  advance(1);
  expect((await call(made.key, WHO)).body.message).toMatch(/has expired/);
  expect((await call(token, WHO)).body.message).toMatch(/has expired/);
  expect((await call(admin, "GET /api/keys")).body.keys.at(-1)).toMatchObject({ id: made.id, lastUsedAt });
});

test("a key's id with another secret is unknown", async () => {
  const { call, tenant } = await startControlPlane();
  const { key } = await tenant();
  await call(key, WHO);
  const wrong = await call(key.slice(0, 20) + "0".repeat(48), WHO);
  expect(wrong.status).toBe(401);
  expect(wrong.body).toEqual((await call(`sw_${"0".repeat(16)}_${"0".repeat(48)}`, WHO)).body);
});

test("a token with no signature, another algorithm, another secret or a changed grant is refused", async () => {
  const { call, tenant, options } = await startControlPlane();
  const { token } = (await call((await tenant()).key, "POST /api/tokens", { can: ["read"], runs: ["a"] })).body;
  const claims = decodeJwt(token);
  const secret = new Vault(options.masterSecret).secretFor("tokens");
  const sign = (alg, text) => new SignJWT(claims).setProtectedHeader({ alg }).sign(new TextEncoder().encode(text));
  const widened = Buffer.from(JSON.stringify({ ...claims, grant: { can: ["read"] } })).toString("base64url");
  expect((await call(await sign("HS256", secret), WHO)).status).toBe(200);
  for (const forged of [
    new UnsecuredJWT(claims).encode(),
    await sign("HS512", secret),
    await sign("HS256", "x".repeat(64)),
    token.split(".").with(1, widened).join("."),
  ]) {
    expect((await call(forged, WHO)).status).toBe(401);
  }
});

test("a session ends after twelve hours, and the operator's also when the operator key changes", async () => {
  const advance = stopClock();
  const { call, sibling } = await startControlPlane();
  const cookie = cookieOf(await call(OPERATOR_KEY, "POST /api/session"));
  expect((await call(undefined, WHO, undefined, cookie)).body).toEqual({ kind: "operator" });
  const rekeyed = sibling({ operatorKeyHash: sha256Hex("a new key") });
  expect((await rekeyed.call(undefined, WHO, undefined, cookie)).status).toBe(401);
  advance(12 * 3_600_000);
  expect((await call(undefined, WHO, undefined, cookie)).status).toBe(401);
});

test("dev gets the same credentials on every start, and its link signs in", async () => {
  const { controlPlane, call, sibling } = await startControlPlane();
  const first = await controlPlane.provision("dev");
  await call(first.key, `DELETE /api/keys/${first.key.split("_")[1]}`);
  expect(await sibling().controlPlane.provision("dev")).toEqual(first);

  const link = controlPlane.signInLink(first.key);
  expect(link).not.toContain(first.key.split("_")[2]);
  const opened = await call(undefined, `GET ${link}`);
  expect([opened.status, opened.headers.get("location")]).toEqual([303, "/console/"]);
  expect((await call(undefined, WHO, undefined, cookieOf(opened))).body).toMatchObject({
    tenant: "dev",
    role: "admin",
  });
  expect((await call(undefined, `GET ${link.replace("expires=", "expires=9")}`)).status).toBe(401);
});

test("while the database is down the API answers 503, never 401, and then recovers", async () => {
  const advance = stopClock();
  const { call, operator, tenant, database, logs } = await startControlPlane();
  const { key } = await tenant();
  await call(key, WHO);
  database.down = true;
  advance(MAX_AGE_MS);
  for (const answer of [
    await call(key, WHO),
    await call(undefined, "GET /health"),
    await operator("POST /api/tenants", { name: "other" }),
  ]) {
    expect([answer.status, answer.body.error, answer.headers.get("retry-after")]).toEqual([503, "unavailable", "1"]);
  }
  expect(logs.at(-1).error).toContain("connection refused");
  expect((await operator("GET /metrics")).body).toContain("stepwell_database_up{} 0");
  database.down = false;
  expect((await call(key, WHO)).status).toBe(200);
});
