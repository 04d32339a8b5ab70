import { endpointProxy } from "@stepwell/sdk/handler";
import { derive } from "@stepwell/sdk/wire";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  chromiumPath,
  engines,
  lacks,
  launchChromium,
  startTestServer,
  type TestServer,
  type TestTenant,
  until,
} from "../harness/index.ts";

// The engines go side by side, as a redirect takes five seconds to come.
const alone = { concurrent: false };

describe.concurrent.each(engines)("durable endpoints on %s", (engine) => {
  let server: TestServer;
  let tenant: TestTenant;
  beforeAll(async () => {
    server = await startTestServer({ engine });
    tenant = await server.createTenant();
    await tenant.deploy(new URL("./endpoints.fixture.ts", import.meta.url));
  });
  afterAll(() => server?.close());

  const urlOf = (path: string) => `${server.url}/e/${tenant.tenant}/production/${path}`;
  const bearer = (key = tenant.key) => ({ authorization: `Bearer ${key}` });
  const ASYNC = { prefer: "respond-async" };

  test.for(["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"])(
    "a %s request arrives with its path, query, headers and bytes",
    async (method, { expect }) => {
      const body = method === "GET" ? undefined : Uint8Array.of(0, 255, 13, 10);
      const url = urlOf("mirror/a/b%20c?x=1&x=%C3%A9");
      const answer = await fetch(url, { method, body, headers: { ...bearer(), "x-own": "1" } });
      expect(await answer.json()).toMatchObject({ method, url, headers: { "x-own": "1" }, body: [...(body ?? [])] });
    },
  );

  test("the platform's credentials reach neither the code nor the record, and the tenant's own do", async ({
    expect,
  }) => {
    const { token } = await tenant.post("/api/tokens", { can: ["read"] });
    const cookie = "stepwell_session_0a1b2c3d=session-secret; theme=dark";
    for (const [id, key] of [
      ["mirror", tenant.key],
      ["open", tenant.key],
      ["open", token],
      ["open", server.operatorKey],
    ]) {
      const answer = await fetch(urlOf(id), { headers: { ...bearer(key), cookie, "x-api-key": tenant.key } });
      const { headers } = await answer.json();
      expect([headers.authorization, headers["x-api-key"], headers.cookie]).toEqual([
        undefined,
        undefined,
        "theme=dark",
      ]);
      const run = await tenant.get(`/api/runs/${answer.headers.get("stepwell-run-id")}`);
      for (const secret of [key, tenant.key, "session-secret"]) expect(JSON.stringify(run)).not.toContain(secret);
    }
    const own = await fetch(urlOf("open"), { headers: bearer("the-tenants-own") });
    expect((await own.json()).headers.authorization).toBe("Bearer the-tenants-own");
  });

  test("only a key of its environment with the trigger role may call a private endpoint", async ({ expect }) => {
    const { key: readKey } = await tenant.post("/api/keys", { name: "reader", role: "read" });
    const other = await server.createTenant();
    const status = async (headers = {}) => (await fetch(urlOf("mirror"), { headers })).status;
    expect([await status(), await status(bearer(readKey)), await status(bearer(server.operatorKey))]).toEqual([
      401, 403, 403,
    ]);
    const foreign = await fetch(urlOf("mirror"), { headers: bearer(other.key) });
    const unknown = await fetch(urlOf("nope"));
    expect([foreign.status, await foreign.json()]).toEqual([404, await unknown.json()]);
    expect((await tenant.request("POST", "/api/runs", { body: { workflowId: "endpoint:mirror" } })).status).toBe(400);
  });

  test("the wait URL gives the direct answer's status, headers and bytes while the run is kept", async ({ expect }) => {
    const read = async (answer: Response) => ({
      status: answer.status,
      headers: [...answer.headers].filter(([name]) => !["date", "x-request-id"].includes(name)),
      body: new Uint8Array(await answer.arrayBuffer()),
    });
    const key = { "idempotency-key": "same-answer" };
    const accepted = await fetch(urlOf("hostile"), { headers: { ...key, ...ASYNC } });
    const { url, runId } = await accepted.json();
    expect([accepted.status, accepted.headers.get("location")]).toEqual([202, url]);
    const awaited = await read(await fetch(url));
    const direct = await fetch(urlOf("hostile"), { headers: key, redirect: "manual" });
    expect(awaited).toEqual(await read(direct));
    expect([awaited.status, [...awaited.body.slice(-3)], direct.headers.get("x-own")]).toEqual([
      418,
      [0, 255, 128],
      "kept",
    ]);
    expect(["set-cookie", "clear-site-data", "stepwell-pending"].filter((name) => direct.headers.has(name))).toEqual(
      [],
    );

    expect((await fetch(`${url}0`)).status).toBe(404);
    await tenant.call("DELETE", `/api/runs/${runId}`);
    await fetch(urlOf("hostile"), { headers: key });
    expect((await fetch(url)).status).toBe(404);
  });

  test("on a public endpoint a repeated key needs the same request, credentials included", async ({ expect }) => {
    const send = (body: string, headers = {}) =>
      fetch(urlOf("open"), { method: "POST", body, headers: { "idempotency-key": "k", "x-user": "ada", ...headers } });
    const first = await send("a");
    const repeat = await send("a", { "user-agent": "another", "x-forwarded-for": "192.0.2.1" });
    expect(repeat.headers.get("stepwell-run-id")).toBe(first.headers.get("stepwell-run-id"));
    expect([(await send("b")).status, (await send("a", { "x-user": "eve" })).status]).toEqual([409, 409]);
  });

  test("a stranger's key on a public endpoint does not use up the backend's", async ({ expect }) => {
    const send = (body: string, headers = {}) =>
      fetch(urlOf("open"), { method: "POST", body, headers: { "idempotency-key": "order-1", ...headers } });
    const answers = [await send("stranger"), await send("backend", bearer()), await send("backend", bearer())];
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    const [stranger, backend, repeat] = answers.map(({ headers }) => headers.get("stepwell-run-id"));
    expect([stranger === backend, repeat]).toEqual([false, backend]);
  });

  test("a stranger who repeats the backend's request and key is not given its answer", async ({ expect }) => {
    const send = async (headers = {}) =>
      (await fetch(urlOf("open"), { headers: { "idempotency-key": "guessed", ...headers } })).headers;
    const first = await send(bearer());
    expect((await send()).get("stepwell-run-id")).not.toBe(first.get("stepwell-run-id"));
  });

  test("a key of a public endpoint stays taken under the run id that release 0.1.0 gave it", async ({ expect }) => {
    const failed = (await fetch(urlOf("broken"))).headers.get("stepwell-run-id");
    await tenant.post(`/api/runs/${failed}/resume`, { runId: `run_${derive("key", "endpoint:broken", "stored")}` });
    expect((await fetch(urlOf("broken"), { headers: { "idempotency-key": "stored" } })).status).toBe(409);
  });

  test("a token cannot fetch an endpoint's run by its key", async ({ expect }) => {
    await fetch(urlOf("mirror"), { headers: { ...bearer(), "idempotency-key": "private" } });
    const { token } = await tenant.post("/api/tokens", { can: ["read", "trigger"] });
    const body = JSON.stringify({ workflowId: "endpoint:mirror", idempotencyKey: "private" });
    expect((await fetch(`${server.url}/api/runs`, { method: "POST", headers: bearer(token), body })).status).toBe(400);
  });

  test("a failure, an empty answer and a body over the limit each get their status", alone, async ({ expect }) => {
    const failed = await fetch(urlOf("broken"));
    expect([failed.status, await failed.text()]).toEqual([500, expect.not.stringContaining("internal detail")]);
    expect((await fetch(urlOf("empty"), { method: "HEAD" })).status).toBe(204);
    const large = await fetch(urlOf("empty"), { method: "POST", body: new Uint8Array(16 * 2 ** 20 + 1) });
    expect([large.status, (await large.json()).message]).toEqual([
      413,
      expect.stringContaining("16777217 bytes; the limit is 16777216"),
    ]);
    const largest = { method: "POST", body: new Uint8Array(16 * 2 ** 20 - 2_000) };
    expect((await fetch(urlOf("empty"), largest)).status).toBe(204);
  });

  test("through the proxy, the tenant's own origin gets the response with its cookies", async ({ expect }) => {
    const location = (await fetch(urlOf("proxied"), { headers: ASYNC })).headers.get("location");
    expect(location).toMatch(/^\/wait\?app=1&token=/);
    const through = (key: string) =>
      endpointProxy({ url: server.url, key })(new Request(`https://app.example${location}`));
    expect((await through((await server.createTenant()).key)).status).toBe(404);
    const answer = await through(tenant.key);
    expect([answer.status, answer.headers.getSetCookie()]).toEqual([418, ["a=1", "b=2"]]);
  });

  test.skipIf(engine !== "sqlite" || lacks("Chromium", chromiumPath))(
    "a page that an endpoint serves runs no script and sets no cookie",
    async () => {
      const browser = await launchChromium();
      try {
        const page = await browser.newPage();
        await page.goto(urlOf("hostile"));
        expect([await page.title(), await page.context().cookies()]).toEqual(["still", []]);
      } finally {
        await browser.close();
      }
    },
  );

  test(
    "a plain POST to an endpoint that fails once, sleeps and waits gets its answer, across a restart",
    alone,
    async () => {
      const post = (orderId: string, init: RequestInit = {}) =>
        fetch(urlOf("approve"), { method: "POST", body: JSON.stringify({ orderId }), headers: bearer(), ...init });
      const approve = (orderId: string) => tenant.post("/api/events", { eventType: "approved", payload: { orderId } });
      const expected = (orderId: string) => [201, { orderId, attempts: 2, approval: { orderId } }];

      // The first caller follows redirects by itself. The second one's connection will not survive, so it keeps the URL.
      const following = post("a");
      await until(async () => (await tenant.get("/api/runs?workflowId=endpoint:approve")).runs.length === 1);
      const redirect = await post("b", { redirect: "manual" });
      expect(redirect.status).toBe(303);
      const { workerd } = server.pids();
      if (workerd) process.kill(workerd, "SIGKILL");
      await until(() => approve("a").catch(() => undefined));
      const followed = await following;
      expect([followed.status, await followed.json()]).toEqual(expected("a"));
      expect(followed.redirected).toBe(true);

      // A third holds its connection as the server dies, and then only sends the same request again.
      const keyed = () => post("c", { headers: { ...bearer(), "idempotency-key": "c" } });
      const cut = keyed().catch(() => "cut");
      const runs = async () => (await tenant.get("/api/runs?workflowId=endpoint:approve")).runs.length;
      await until(async () => (await runs()) === 3);

      await server.restart();
      const waitUrl = redirect.headers.get("location")!;
      expect((await until(() => fetch(waitUrl, { headers: ASYNC }).catch(() => undefined))).status).toBe(202);
      const waiting = fetch(waitUrl);
      await approve("b");
      const answer = await waiting;
      expect([answer.status, await answer.json()]).toEqual(expected("b"));

      expect(await cut).toBe("cut");
      const repeated = keyed();
      await approve("c");
      expect([(await repeated).status, await (await repeated).json(), await runs()]).toEqual([...expected("c"), 3]);
    },
  );
});
