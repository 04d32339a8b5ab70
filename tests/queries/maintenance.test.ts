import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { engines, until } from "../harness/index.ts";
import { listed, useServer } from "./setting.ts";

// The engines go side by side, as these tests mostly wait. On one server they take turns, as two of them break it.
const inTurn = { concurrent: false };

describe.concurrent.each(engines)("the background work of the control plane on %s", (engine) => {
  const exports: Array<{ url?: string; key: unknown; body: any }> = [];
  let refusals = 1;
  const collector = createServer(async (request, response) => {
    const body = JSON.parse(gunzipSync(await buffer(request)).toString());
    if (refusals-- > 0) response.statusCode = 503;
    else exports.push({ url: request.url, key: request.headers["x-api-key"], body });
    response.end("{}");
  });
  beforeAll(async () => void (await once(collector.listen(0, "127.0.0.1"), "listening")));
  afterAll(() => collector.close().closeAllConnections());
  const setting = useServer(() => ({
    engine,
    env: {
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(collector.address() as AddressInfo).port}/`,
      OTEL_EXPORTER_OTLP_HEADERS: "x-api-key=a+b%20c=",
      OTEL_EXPORTER_OTLP_COMPRESSION: "gzip",
    },
  }));

  test("an ended run is exported as a trace, also when the collector refuses at first", inTurn, async () => {
    const run = await setting.shared.run("flaky", { ledger: setting.ledger.url, name: "traced" });
    const { url, key, body } = await until(() => exports[0]);
    expect([url, key]).toEqual(["/v1/traces", "a+b c="]);
    const [{ resource, scopeSpans }] = body.resourceSpans;
    expect(resource.attributes).toEqual([{ key: "service.name", value: { stringValue: "stepwell" } }]);
    const [root, ...steps] = scopeSpans[0].spans;
    expect(root).toMatchObject({
      name: "flaky",
      traceId: expect.stringMatching(/^[0-9a-f]{32}$/),
      spanId: expect.stringMatching(/^[0-9a-f]{16}$/),
      endTimeUnixNano: `${run.completedAt}000000`,
      status: { code: 2 },
    });
    const child = { traceId: root.traceId, parentSpanId: root.spanId };
    expect(steps).toMatchObject([
      { ...child, name: "before", status: { code: 0 } },
      { ...child, name: "charge", status: { code: 2 }, events: [{ name: "exception" }] },
    ]);
    expect(JSON.stringify(body)).not.toContain(setting.ledger.url);
  });

  test("while the database is unavailable no run fails, and the index then catches up exactly", inTurn, async () => {
    const { server, ledger } = setting;
    const tenant = await setting.newTenant();
    const release = ledger.hold("held");
    const runs = await Promise.all(Array.from({ length: 10 }, () => tenant.trigger("paced", { ledger: ledger.url })));
    await ledger.reached("held", 10);

    const restore = breakDatabase(join(server.data, "control.db"));
    try {
      release();
      const answer = await tenant.request("GET", "/api/runs");
      expect([answer.status, answer.body.error, answer.headers.get("retry-after")]).toEqual([503, "unavailable", "1"]);
      // Long enough for every cache to have expired.
      await until(async () => (await tenant.request("GET", `/api/runs/${runs[0].id}`)).status === 503);
    } finally {
      restore();
    }

    await until(async () => (await tenant.request("GET", "/api/stats/counts")).body.counts?.completed === 10);
    const byId = (a, b) => a.id.localeCompare(b.id);
    const truth = await Promise.all(runs.map(({ id }) => tenant.ended(id)));
    expect((await tenant.get("/api/runs")).runs.sort(byId)).toEqual(truth.sort(byId));
    expect([ledger.count("held"), ledger.count("last")]).toEqual([10, 10]);
    const { days } = await server.operator.get(`/api/tenants/${tenant.tenant}/usage`);
    expect(["runs", "steps"].map((field) => days.reduce((sum, day) => sum + day[field], 0))).toEqual([10, 20]);
  });

  test(
    "a bulk job outlives a crash and the trigger rate, and retention then frees the ended runs",
    inTurn,
    async () => {
      const { server, ledger } = setting;
      const tenant = await setting.newTenant();
      const going = await tenant.trigger("gated");
      const names = Array.from({ length: 30 }, (_, n) => `job ${n}`);
      const runs = await Promise.all(names.map((name) => tenant.run("counted", { ledger: ledger.url, name })));
      await until(async () => (await listed(tenant, "status=completed")).length === 30);
      const limit = (triggersPerSecond: number) =>
        server.operator.call("PATCH", `/api/tenants/${tenant.tenant}`, { quotas: { triggersPerSecond } });
      await limit(0.5);
      const { id } = await tenant.post("/api/jobs", { action: "retrigger", filter: {} });
      await until(async () => (await tenant.get(`/api/jobs/${id}`)).succeeded > 0);
      await until(async () => (await listed(tenant, "status=queued&status=running")).length === 0);
      await server.restart();
      expect((await tenant.get(`/api/jobs/${id}`)).status).toBe("running");
      await limit(1_000);
      await until(async () => (await tenant.get("/api/stats/counts")).counts.completed >= 60);
      expect(await tenant.get(`/api/jobs/${id}?wait=60s`)).toMatchObject({
        status: "completed",
        succeeded: 30,
        skipped: 0,
      });
      expect(await listed(tenant, "workflowId=counted")).toHaveLength(60);

      const { storedBytes } = await tenant.get("/api/usage");
      await tenant.call("PATCH", "/api/environment", { retention: "1s" });
      await until(async () => (await listed(tenant)).length === 1);
      expect(await listed(tenant)).toEqual([going.id]);
      expect((await tenant.request("GET", `/api/runs/${runs[0].id}/journal`)).status).toBe(404);
      expect((await tenant.get("/api/usage")).storedBytes).toBeLessThan(storedBytes / 2);
    },
  );
});

/** Makes every statement of the server fail, by moving its tables aside, until the returned function is called. */
function breakDatabase(file: string): () => void {
  const db = new DatabaseSync(file, { timeout: 30_000 });
  const tables = db.prepare("select name from sqlite_schema where type = 'table' and name not like 'sqlite%'").all();
  const rename = (from: string, to: string) =>
    db.exec(
      `begin immediate; ${tables.map(({ name }) => `alter table "${from}${name}" rename to "${to}${name}";`).join("")} commit`,
    );
  rename("", "away_");
  return () => {
    rename("away_", "");
    db.close();
  };
}
