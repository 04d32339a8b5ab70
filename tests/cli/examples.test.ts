import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { repository, startTestServer, until } from "../harness/index.ts";

let server: Awaited<ReturnType<typeof startTestServer>>;
beforeAll(async () => {
  server = await startTestServer({ engine: "sqlite" });
});
afterAll(() => server?.close());

async function deployed() {
  const tenant = await server.createTenant();
  await tenant.deploy(join(repository, "examples/src/workflows.ts"));
  return tenant;
}

test.concurrent("an order is retried and shipped, a cancelled one is refunded, and the report adds them up", async () => {
  const tenant = await deployed();
  const input = JSON.parse(readFileSync(join(repository, "examples/inputs/order.json"), "utf8"));
  const items = [{ sku: "espresso-machine", quantity: 1 }];
  const [small, approved, cancelled, declined] = await Promise.all(
    [input, { orderId: "B", items }, { orderId: "C", items }, { orderId: "D", card: "declined" }].map((order) =>
      tenant.trigger("process-order", order),
    ),
  );
  await tenant.post("/api/events", { eventType: "order.approved", payload: { orderId: "B" } });
  await tenant.reaches(cancelled!.id, "waiting");
  await tenant.post(`/api/runs/${cancelled!.id}/cancel`);
  expect(await Promise.all([small, approved, cancelled, declined].map((run) => tenant.ended(run!.id)))).toMatchObject([
    { output: { amountCents: 4_100, trackingCode: expect.stringMatching(/^SW-/) } },
    { output: { amountCents: 124_900 } },
    { status: "cancelled" },
    { status: "failed", error: { message: "The card was declined." } },
  ]);

  const [schedule] = (await tenant.get("/api/schedules")).schedules;
  const report = await tenant.post(`/api/schedules/${encodeURIComponent(schedule.id)}/fire`);
  expect((await tenant.ended(report.id)).output).toMatchObject({ orders: 3, refunds: 1, netCents: 129_000 });
});

test.concurrent("the CSV import stores good rows and names the lines of the others", async () => {
  const tenant = await deployed();
  const sample = await tenant.run("import-csv");
  expect(sample.output).toMatchObject({ imported: 4, rejected: [{ line: 5 }, { line: 7 }] });
  const csv = "\ufeffEmail;Name;Plan\r\na@a.example;A, Inc;free\r\n\r\n;;\r\nb@b.example;B;team\r\n";
  expect(await tenant.run("import-csv", { csv, batchSize: 1 })).toMatchObject({
    output: { imported: 2, rejected: [] },
    progress: { current: 2 },
  });
  expect((await tenant.run("import-csv", { csv: "mail,name\na,b" })).error?.message).toMatch(/lacks email, plan/);
});

test.concurrent("a burst of changes to one customer ends in a sync of the last", async () => {
  const tenant = await deployed();
  const runs: string[] = [];
  for (const plan of ["free", "team"]) {
    const payload = { email: "a@a.example", name: "A", plan };
    runs.push(...(await tenant.post("/api/events", { eventType: "customer.changed", payload })).started);
  }
  const outputs = await Promise.all(runs.map(async (id) => (await tenant.ended(id)).output));
  expect(outputs.filter(Boolean).at(-1)).toMatchObject({ plan: "team" });
});

test.concurrent("the approval endpoint answers a small expense at once, and a large one when it is decided", async () => {
  const tenant = await deployed();
  const submit = (expense: object) =>
    fetch(`${server.url}/e/${tenant.tenant}/production/approve-expense`, {
      method: "POST",
      headers: { authorization: `Bearer ${tenant.key}` },
      body: JSON.stringify(expense),
    });
  expect((await submit({})).status).toBe(400);
  expect(await (await submit({ id: "taxi", amountCents: 2_000 })).json()).toEqual({ id: "taxi", approved: true });
  const large = submit({ id: "yacht", amountCents: 9e8 });
  await until(async () => (await tenant.get("/api/runs?status=waiting")).runs.length);
  await tenant.post("/api/events", { eventType: "expense.decided", payload: { id: "yacht", approved: false } });
  expect(await (await large).json()).toEqual({ id: "yacht", approved: false });
});
