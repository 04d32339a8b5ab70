import { createHash, createHmac, randomUUID } from "node:crypto";
import * as fc from "fast-check";
import { describe, test } from "vitest";
import { buildBundle, until } from "../harness/index.ts";
import { indexed, listed, tokenFor, useServer, workflows } from "./setting.ts";
import { subscribe } from "./sse.ts";

const changed = new URL("./changed.fixture.ts", import.meta.url);

describe.concurrent("a program written from the manual, with nothing of the SDK", () => {
  const setting = useServer({});

  test("signs a deploy by the recipe, and its nonce works once", async ({ expect }) => {
    const tenant = await setting.server.createTenant();
    const body = await buildBundle(workflows);
    const [path, timestamp, nonce] = ["/api/deployments?promote=true", String(Date.now()), randomUUID()];
    const hash = createHash("sha256").update(body).digest("hex");
    const lines = ["POST", path, timestamp, nonce, hash].join("\n");
    const headers = {
      "stepwell-timestamp": timestamp,
      "stepwell-nonce": nonce,
      "stepwell-signature": createHmac("sha256", tenant.signingSecret).update(lines).digest("hex"),
    };
    const { version, workflows: ids } = (await tenant.request("POST", path, { body, headers })).body;
    expect([hash.startsWith(version), ids]).toEqual([true, expect.arrayContaining(["echo", "gated"])]);
    expect((await tenant.request("POST", path, { body, headers })).status).toBe(401);
  });

  test("finds every field of a run, its steps, its log and its journal", async ({ expect }) => {
    const { shared } = setting;
    const time = expect.any(Number);
    const given = { input: [1], labels: { a: "b" }, tags: ["t"] };
    const tenantMeta = { tenant: "another", organizationId: "x" };
    const { id } = await shared.post("/api/runs", { workflowId: "gated", ...given, tenantMeta });
    await shared.reaches(id, "waiting");
    const askedAt = Date.now();
    expect(await shared.get(`/api/runs/${id}?wait=200ms`)).toMatchObject({
      ...given,
      ...{ id, workflowId: "gated", workflowVersion: expect.any(String), status: "waiting", error: null },
      ...{ progress: null, waitingOn: { type: "signal", name: "go" }, createdAt: time, startedAt: time },
      completedAt: null,
    });
    expect(Date.now() - askedAt).toBeGreaterThanOrEqual(190);
    await shared.post(`/api/runs/${id}/signals`, { name: "go", payload: "done" });
    expect(await shared.ended(id)).toMatchObject({ output: "done", waitingOn: null, completedAt: time });

    const step = { status: "completed", attempts: 1, error: null, startedAt: time, completedAt: time };
    expect(await shared.get(`/api/runs/${id}/steps`)).toMatchObject({
      steps: [{ ...step, name: "first", output: 1 }, { name: "second" }],
      nextCursor: null,
    });
    expect(await shared.get(`/api/runs/${id}/logs`)).toMatchObject({
      logs: [{ message: "working" }],
      nextCursor: null,
    });
    const { journal, nextCursor } = await shared.get(`/api/runs/${id}/journal`);
    expect([journal[0], nextCursor]).toMatchObject([{ type: "start", key: "step:first" }, null]);
    for (const { data } of await (await subscribe(shared, `/api/runs/${id}/subscribe`)).take()) {
      expect(data).toMatchObject({ type: expect.any(String), runId: id, at: time });
    }
  });

  test("gets the first run for a repeat, whatever the repeat holds and whatever is deployed since", async ({
    expect,
  }) => {
    const tenant = await setting.newTenant();
    const input = { email: "a@b.co" };
    const names = [{ runId: "named" }, { idempotencyKey: "keyed" }, { runId: "both", idempotencyKey: "both" }];
    const ids = await Promise.all(names.map(async (name) => (await tenant.run("order", input, name)).id));
    const repeats = [{ runId: "named" }, { idempotencyKey: "keyed" }, { idempotencyKey: "both", runId: "ignored" }];
    const expected = ids.map((id) => ({ id, input, created: false }));
    const repeat = async (fields: object) => {
      const runs = repeats.map((name) => ({ workflowId: "order", ...name, ...fields }));
      expect(await Promise.all(runs.map((body) => tenant.post("/api/runs", body)))).toMatchObject(expected);
      expect((await tenant.post("/api/runs/batch", { runs })).runs).toMatchObject(expected);
    };
    await repeat({ input: { email: "other@b.co" } });
    await repeat({ input: "does not fit" });
    await repeat({ input, workflowVersion: "unknown" });

    const outsider = await tokenFor(tenant, { can: ["trigger", "read"], labels: { user: "eve" } });
    const body = { workflowId: "order", idempotencyKey: "keyed" };
    const own = await outsider.post("/api/runs", { ...body, input });
    expect([own.created, ids.includes(own.id), own.labels]).toEqual([true, false, { user: "eve" }]);

    await tenant.deploy(changed);
    await repeat({ input });
    await tenant.call("DELETE", `/api/runs/${ids[1]}`);
    expect((await tenant.request("POST", "/api/runs", { body })).body.error).toBe("unknown_workflow");
  });

  test("may retrigger a run that has not ended, and may neither resume nor delete it", async ({ expect }) => {
    const { shared } = setting;
    const { id } = await shared.trigger("gated", "again");
    const again = await shared.post(`/api/runs/${id}/retrigger`);
    expect([again.id === id, again.input]).toEqual([false, "again"]);
    expect((await shared.request("POST", `/api/runs/${id}/resume`)).status).toBe(409);
    expect((await shared.request("DELETE", `/api/runs/${id}`)).status).toBe(409);
  });

  test("filters a list by time, version and repeated fields, and pages it by offset", async ({ expect }) => {
    const tenant = await setting.newTenant();
    const runs = [await tenant.run("echo", 1, { tags: ["a", "b"] }), await tenant.run("order", { email: "a@b.co" })];
    runs.push(await tenant.reaches((await tenant.trigger("gated", 1, { tags: ["a"] })).id, "waiting"));
    await indexed(tenant, ...runs);
    const [echo, order, gated] = runs.map(({ id }) => id);
    const cases = {
      "workflowId=echo&workflowId=gated": [gated, echo],
      "status=waiting&status=completed": [gated, order, echo],
      "tag=a&tag=b": [echo],
      [`version=${runs[0]!.workflowVersion}&since=${runs[1]!.createdAt}`]: [gated, order],
      [`until=${runs[1]!.createdAt}`]: [echo],
      "version=unknown": [],
      "offset=1": [order, echo],
    };
    for (const [query, ids] of Object.entries(cases)) expect(await listed(tenant, query), query).toEqual(ids);
  });

  test("pages every list to the same items with any limit, and no cursor breaks one", async ({ expect }) => {
    const tenant = await setting.newTenant();
    await tenant.deploy(changed, { promote: false });
    const run = await tenant.run("chatty");
    for (const eventType of ["a", "b", "c"]) await tenant.post("/api/events", { eventType });
    await indexed(tenant, run, await tenant.run("echo"), await tenant.run("echo"));
    const lists = [
      ...["runs", "events", "deployments"].map((field) => [`/api/${field}`, field]),
      ...["steps", "logs", "journal"].map((field) => [`/api/runs/${run.id}/${field}`, field]),
      ["/api/audit", "entries"],
    ];
    for (const [path, field] of lists) {
      const whole = (await tenant.get(path!))[field!];
      const cursors: string[] = [];
      for (const limit of [1, 2, whole.length]) {
        let page = await tenant.get(`${path}?limit=${limit}`);
        const items = [...page[field!]];
        while (page.nextCursor !== null) {
          cursors.push(page.nextCursor);
          page = await tenant.get(`${path}?limit=${limit}&cursor=${encodeURIComponent(page.nextCursor)}`);
          items.push(...page[field!]);
        }
        expect(items, `${path} by ${limit}`).toEqual(whole);
      }
      const piece = fc.oneof(
        fc.constantFrom(...cursors),
        fc.constantFrom("0", "-", ".", "e9", "zzzzzzzzzz", "9".repeat(15), "__proto__", "'", "\0"),
      );
      const property = fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 3 }), async (pieces) => {
        const { status, body } = await tenant.request("GET", `${path}?cursor=${encodeURIComponent(pieces.join(""))}`);
        if (status === 200) expect(whole).toEqual(expect.arrayContaining(body[field!]));
        else expect([status, body.message]).toEqual([400, expect.stringContaining("cursor")]);
      });
      await fc.assert(property, { seed: 1, numRuns: 25 });
    }
  });

  test("cannot store more in events than the tenant's quota leaves", async ({ expect }) => {
    const tenant = await setting.server.createTenant();
    const allow = (storedBytes: number) =>
      setting.server.operator.call("PATCH", `/api/tenants/${tenant.tenant}`, { quotas: { storedBytes } });
    const send = (id: string) =>
      tenant.request("POST", "/api/events", { body: { id, eventType: "e", payload: "x".repeat(40_000) } });
    await allow(100_000);
    const answers = [await send("a"), await send("b"), await send("c"), await send("a")];
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 429, 200]);
    expect(answers[2]!.body.message).toMatch(/12\d{4} bytes; the limit is 100000/);
    await allow(200_000);
    await until(async () => (await send("c")).status === 200);
  });
});
