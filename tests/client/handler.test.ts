import { createClient } from "@stepwell/sdk/client";
import { createHandler, endpointProxy, type HandlerOptions } from "@stepwell/sdk/handler";
import { describe, expect, test } from "vitest";
import { until } from "../harness/index.ts";
import { collect, cutAfterOneEvent, perUser, startPlatform, userOf } from "./app.ts";

const { server, tenant, platform } = await startPlatform();

function mount(options: HandlerOptions<any>, client = platform) {
  const handler = createHandler(client, options);
  const send = (user: string, method: string, path: string, body?: unknown, headers = {}) =>
    handler.handle(
      new Request(`http://app.test/app${path}`, {
        method,
        headers: { cookie: `user=${user}`, ...headers },
        body: typeof body === "string" ? body : JSON.stringify(body),
      }),
      "/app",
    );
  const as = (user: string, alter = (response: Response) => response) =>
    createClient({
      url: "http://app.test/app",
      key: null,
      headers: { cookie: `user=${user}` },
      retry: { initialMs: 1, maxAttempts: 1 },
      fetch: async (url, init) => alter(await handler.handle(new Request(url, init), "/app")),
    });
  return { send, as };
}

const refuse = (status: number) => {
  throw new Response("No.", { status });
};

const RUN_ROUTES = [
  ...["", "/steps", "/step?address=before", "/logs", "/subscribe", "/streams/out"].map((path) => ["GET", path]),
  ...["/cancel", "/retrigger", "/resume", "/tokens/t"].map((path) => ["POST", path]),
  ["POST", "/signals", { name: "go" }],
  ["POST", "/events", { eventType: "news" }],
  ["DELETE", ""],
] as Array<[string, string, unknown?]>;

describe.concurrent("the native dialect", () => {
  test("serves the client, which holds no key, and shows it no stack", async () => {
    const client = mount({ auth: perUser }).as("native", cutAfterOneEvent);
    expect(await client.triggerAndWait("echo", new Map([[1n, new Date(1)]]))).toEqual(new Map([[1n, new Date(1)]]));

    const gated = await client.trigger("gated");
    const frames = collect(gated.subscribe());
    await client.runs.signal(gated.id, "go", { error: { stack: "mine" } });
    expect(await gated.result()).toEqual({ error: { stack: "mine" } });
    expect(await frames).toEqual(await collect(platform.runs.subscribe(gated.id)));
    expect(await collect(gated.subscribe({ after: (await frames).at(-1)!.seq }))).toEqual([]);
    expect((await client.runs.logs(gated.id)).logs).toHaveLength(3);

    const { id } = await client.trigger("declined");
    expect((await tenant.ended(id)).error!.stack).toContain("workflows.fixture.ts");
    await until(async () => (await client.runs.list({ status: "failed" })).runs.length > 0);
    const seen = [client.runs.get(id), client.runs.steps(id), client.runs.list(), collect(client.runs.subscribe(id))];
    for (const answer of await Promise.all(seen)) {
      const text = JSON.stringify(answer, (_, value) => (value instanceof Map ? null : value));
      expect(text).toContain("The card was declined.");
      expect(text).not.toContain("workflows.fixture.ts");
    }
  });

  test("runs its hooks in order, and gives the workflow the middleware's context", async () => {
    const order: string[] = [];
    const { as, send } = mount({
      auth: {
        authenticate: (request) => order.push("authenticate") && userOf(request),
        onTrigger: (user, trigger) => {
          order.push("onTrigger");
          trigger.labels.by = user;
        },
      },
      onRequest: () => void order.push("onRequest"),
      middleware: [
        (_, event, next) => {
          order.push("middleware");
          event.context.user = event.auth;
          return next();
        },
        (_, event, next) => (event.workflowId === "echo" ? new Response("Closed.", { status: 418 }) : next()),
      ],
    });
    const handle = await as("order").trigger("whoami");
    expect(order.splice(0)).toEqual(["authenticate", "onRequest", "middleware", "onTrigger"]);
    expect((await send("order", "POST", "/api/runs", "{")).status).toBe(400);
    expect(order).toEqual(["authenticate", "onRequest"]);
    expect(handle.run.labels).toEqual({ by: "order" });
    expect(await handle.result()).toEqual({ user: "order", frozen: true });
    expect((await send("order", "POST", "/api/runs", { workflowId: "echo" })).status).toBe(418);
  });

  test.for([undefined, null, false, new Response("", { status: 401 })])(
    "refuses when authenticate gives %s",
    async (given) => {
      const { send } = mount({ auth: { authenticate: () => given } });
      expect((await send("x", "GET", "/api/runs")).status).toBe(401);
      expect((await send("x", "GET", "/elsewhere")).status).toBe(401);
    },
  );

  const guarded = {
    authenticate: userOf,
    onTrigger: (user: string, trigger: any) => void Object.assign(trigger.labels, { user }),
    onRunAccess: (user: string, run: any) => void (run.labels.user === user || refuse(403)),
  };
  test.for([
    ["scopeRuns", perUser],
    ["onRunAccess", guarded],
  ] as const)("with %s, answers for another user's run as for one that never existed", async ([name, auth]) => {
    const { as, send } = mount({ auth });
    const [owner, other] = [`owner-${name}`, `other-${name}`];
    const { id } = await as(owner).trigger("gated", undefined, { labels: { user: other }, idempotencyKey: "shared" });
    for (const [method, path, body] of RUN_ROUTES) {
      const [theirs, missing] = await Promise.all(
        [id, "missing"].map((id) => send(other, method, `/api/runs/${id}${path}`, body)),
      );
      expect(theirs!.status, path).toBe(auth === perUser ? 404 : 403);
      expect([theirs!.status, await theirs!.text()]).toEqual([missing!.status, await missing!.text()]);
    }
    const merged = await (await send(other, "GET", `/api/runs/subscribe?run=0:${id}`)).text();
    expect(merged.match(/"type":"[^"]+"/g)).toEqual(['"type":"run.unavailable"']);

    await until(async () => (await as(owner).runs.list({ runId: id })).runs.length === 1);
    expect((await as(other).runs.list({ labels: { user: owner } })).runs).toEqual([]);

    let opened!: () => void;
    const feed = as(other).runs.subscribeToList({ onOpen: () => opened() });
    const first = feed.next();
    await new Promise<void>((resolve) => (opened = resolve));
    await as(owner).triggerAndWait("nothing");
    const own = await as(other).trigger("gated", undefined, { idempotencyKey: "shared" });
    expect((await first).value!.runId).toBe(own.id);
    await feed.return();
    expect(own.created).toBe(true);
    expect((await as(owner).trigger("gated", undefined, { idempotencyKey: "shared" })).id).toBe(id);
    expect((await tenant.reaches(id, "waiting")).labels).toEqual({ user: owner });
  });

  test("names the operation, and asks onTrigger about a retrigger or resume", async () => {
    const operations: string[] = [];
    const { send } = mount({
      auth: {
        authenticate: userOf,
        onTrigger: () => refuse(402),
        onRunAccess: (_, __, { operation }) => void operations.push(operation),
      },
    });
    const { id } = await tenant.run("declined");
    const statuses: number[] = [];
    for (const [method, path, body] of RUN_ROUTES) {
      const response = await send("u", method, `/api/runs/${id}${path}`, body);
      await response.text();
      statuses.push(response.status);
    }
    expect(operations.join(" ")).toBe(
      "read steps steps logs subscribe subscribe cancel retrigger resume signal signal signal delete",
    );
    expect(statuses.slice(7, 9)).toEqual([402, 402]);
  });

  test("closes a feed once its reader is no longer let in", async () => {
    let isSignedIn = true;
    const { as } = mount({ auth: { authenticate: () => isSignedIn }, reauthorizeEvery: "20ms" });
    const { id } = await tenant.trigger("gated");
    const reading = async () => {
      for await (const _ of as("u").runs.subscribe(id)) isSignedIn = false;
    };
    await expect(reading()).rejects.toMatchObject({ code: "unauthorized" });
  });

  test("lets a caller set no more than a token may, and reach no other route", async () => {
    const { send } = mount({ auth: { ...perUser, scopeRuns: (_, filter) => ({ ...filter, workflowId: "echo" }) } });
    for (const extra of [
      { context: {} },
      { runId: "r" },
      { workflowVersion: "v" },
      { concurrencyKey: "k" },
      { priority: 9 },
    ]) {
      expect((await send("u", "POST", "/api/runs", { workflowId: "echo", ...extra })).status).toBe(400);
    }
    expect((await send("u", "POST", "/api/runs", { workflowId: "nothing" })).status).toBe(403);
    for (const path of ["/api/keys", "/api/runs/..%2Fkeys", "/api/runs/%E0", "/api/runs/x/journal"]) {
      expect((await send("u", "GET", path)).status, path).toBe(404);
    }
    const forged = { "sec-fetch-site": "cross-site" };
    expect((await send("u", "POST", "/api/runs", { workflowId: "echo" }, forged)).status).toBe(403);
    const huge = await send("u", "POST", "/api/runs", "{}", { "content-length": "99000000" });
    expect([huge.status, (await huge.json()).message]).toEqual([413, expect.stringMatching(/99000000.*33554432/)]);
  });

  test("fails closed on a faulty hook or key, and keeps the reason from the caller", async () => {
    const errors: unknown[] = [];
    const onError = (error: unknown) => errors.push(error);
    const scopes: any[] = [undefined, { jobName: "echo" }, { labels: { user: undefined } }];
    const faulty = [
      ...scopes.map((scope) => mount({ auth: { authenticate: userOf, scopeRuns: () => scope }, onError })),
      mount({ onError }, createClient({ url: tenant.url, key: "wrong" })),
    ];
    for (const { send } of faulty) {
      const response = await send("u", "GET", "/api/runs");
      expect([response.status, (await response.json()).message]).toEqual([500, expect.stringContaining("log")]);
    }
    expect(errors).toHaveLength(4);
    const none = mount({ auth: { authenticate: userOf, scopeRuns: () => ({ workflowId: [] }) } }).as("u");
    const { id } = await tenant.run("nothing");
    expect((await none.runs.list()).runs).toEqual([]);
    await expect(none.runs.get(id)).rejects.toMatchObject({ code: "not_found" });
  });

  test("offers each operation as a handler of its own", async () => {
    const handler = createHandler(platform, { auth: perUser });
    const request = (path: string, init?: RequestInit) =>
      new Request(`http://app.test${path}`, { ...init, headers: { cookie: "user=single" } });
    const started = await handler.trigger(request("/start", { method: "POST", body: '{"workflowId":"gated"}' }));
    const { id } = await started.json();
    expect(await (await handler.run(request(`/x/api/runs/${id}`))).json()).toMatchObject({ id });
    expect((await handler.cancel(request(`/stop?runId=${id}`))).status).toBe(404);
    expect((await handler.cancel(request(`/stop?runId=${id}`, { method: "POST" }))).status).toBe(200);
    expect((await tenant.ended(id)).status).toBe("cancelled");
  });
});

describe.concurrent("the Yieldstar dialect", () => {
  const options = { dialect: "yieldstar", auth: perUser } as const;

  test("triggers under the caller's id, and answers with the bare result, early or late", async () => {
    const { send } = mount(options);
    for (const [user, n] of [
      ["y1", 1],
      ["y2", 2],
    ] as const) {
      const ack = await send(user, "POST", "/trigger", { executionId: "same", workflowId: "double", params: { n } });
      expect([ack.status, await ack.json()]).toEqual([202, { executionId: "same" }]);
      for (const _ of [1, 2])
        expect(await (await send(user, "POST", "/events", { executionId: "same" })).text()).toBe(`${n * 2}`);
    }
    await send("y1", "POST", "/trigger", { executionId: "void", workflowId: "nothing" });
    expect(await (await send("y1", "POST", "/events", { executionId: "void" })).text()).toBe("null");
  });

  test("gives middleware Yieldstar's `executionId` and `params`, to deny by or to change", async () => {
    const { send } = mount({
      ...options,
      middleware(_, event, next) {
        if (event.executionId === "barred" || Object(event.params).n < 0) return new Response("No.", { status: 403 });
        event.params = { n: 21 };
        return next();
      },
    });
    const trigger = async (executionId: string, n: number) =>
      (await send("y5", "POST", "/trigger", { executionId, workflowId: "double", params: { n } })).status;
    expect([await trigger("barred", 1), await trigger("below", -1), await trigger("fine", 1)]).toEqual([403, 403, 202]);
    expect((await send("y5", "POST", "/events", { executionId: "barred" })).status).toBe(403);
    expect(await (await send("y5", "POST", "/events", { executionId: "fine" })).text()).toBe("42");
  });

  test("never lets a failure or a refusal pass for a result", async () => {
    const { send } = mount({
      ...options,
      onRequest(_, user) {
        if (user === "banned") throw Response.json({ error: "Banned." }, { status: 403 });
      },
    });
    await send("y3", "POST", "/trigger", { executionId: "bad", workflowId: "declined" });
    for (const [user, message] of [
      ["y3", "The card was declined."],
      ["y4", "no such run"],
      ["", "Sign in"],
      ["banned", "Banned."],
    ]) {
      const response = await send(user!, "POST", "/events", { executionId: "bad" });
      expect([response.status, (await response.json()).message]).toEqual([500, expect.stringContaining(message!)]);
    }
    const missing = await send("y3", "POST", "/events", {});
    expect([missing.status, await missing.text()]).toEqual([400, "Missing executionId"]);
  });
});

test("endpointProxy gives a slow endpoint's whole response on the app's origin", async () => {
  const proxy = endpointProxy({ url: tenant.url, key: tenant.key });
  const bytes = Uint8Array.of(0, 255, 10);
  const accepted = await fetch(`${tenant.url}/e/${tenant.tenant}/${tenant.environment}/report`, {
    method: "POST",
    body: bytes,
    headers: { prefer: "respond-async" },
  });
  const url = new URL(accepted.headers.get("location")!, "http://app.test");
  expect(url.origin + url.pathname).toBe("http://app.test/wait");

  const pending = await proxy(new Request(url, { headers: { prefer: "respond-async" } }));
  expect([pending.status, new URL(pending.headers.get("location")!, url).href]).toEqual([202, url.href]);
  const run = await until(async () => (await platform.runs.list({ workflowId: "endpoint:report" })).runs[0]);
  await platform.runs.signal(run.id, "go");
  await tenant.ended(run.id);

  const response = await proxy(new Request(url));
  expect([response.status, response.headers.getSetCookie()]).toEqual([201, ["a=1", "b=2"]]);
  expect(new Uint8Array(await response.arrayBuffer())).toEqual(bytes);
  for (const query of ["", "?token=..", "?token=../api/runs"]) {
    expect((await proxy(new Request(`http://app.test/wait${query}`))).status).toBe(400);
  }
  expect((await proxy(new Request(`${url}x`))).status).toBe(404);
  const neighbour = endpointProxy({ url: tenant.url, key: (await server.createTenant()).key });
  expect((await neighbour(new Request(url))).status).toBe(404);
});

test("a list refuses a parameter that only looks like a filter, and lets a cache buster pass", async () => {
  const { send } = mount({});
  const { id } = await platform.trigger("nothing");
  for (const [path, message] of [
    ["?statsu=failed", 'Did you mean "status"?'],
    ["?input.email=a", '"input.email" is not a filter'],
    [`?parent=${id}`, '"parent" is not a filter'],
    ["/subscribe?workflow=a", 'Did you mean "workflowId"?'],
    [`/subscribe?run=0:${id}&status=failed`, '"status" is not a filter'],
    [`/${id}/logs?levl=warn`, 'Did you mean "level"?'],
    [`/${id}/steps?kind=sleep`, '"kind" is not a filter'],
    [`/${id}/subscribe?type=log`, '"type" is not a filter'],
  ]) {
    const response = await send("ann", "GET", `/api/runs${path}`);
    expect([response.status, (await response.json()).message], path).toEqual([400, expect.stringContaining(message)]);
  }
  expect((await send("ann", "GET", "/api/runs?status=failed&label.a=1&limit=1&_rsc=x&t=1")).status).toBe(200);
});
