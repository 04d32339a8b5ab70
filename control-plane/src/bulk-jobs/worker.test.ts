import { expect, test, vi } from "vitest";
import { OPERATOR_KEY, startControlPlane, stopClock } from "../control-plane.fixture.ts";
import { update } from "../run-index/run-index.fixture.ts";

test("a suspension in the middle of a job's batch pauses the job, and skips no run", async () => {
  const advance = stopClock();
  const { controlPlane, options, engine, operator, tenant, deploy, sibling, client } = await startControlPlane();
  const credentials = await tenant();
  await deploy(credentials, "order");
  await Promise.all(["a", "b"].map((id) => controlPlane.index(update(id))));
  const retrigger = vi.fn(async () => {});
  Object.assign(engine, { retrigger });

  const suspend = vi
    .fn()
    .mockImplementationOnce(() => call(OPERATOR_KEY, "PATCH /api/tenants/acme", { suspended: true }));
  const execute: typeof options.sql.execute = async (statement) => {
    if (/^select .* from "job_runs"/.test(statement.sql)) await suspend();
    return options.sql.execute(statement);
  };
  const work: Array<Promise<unknown>> = [];
  const { call } = sibling({ sql: { ...options.sql, execute }, waitUntil: (promise) => work.push(promise) });
  const { body: job } = await call(credentials.key, "POST /api/jobs", { action: "retrigger", filter: {} });
  await Promise.all(work);
  expect((await client.execute("select status, succeeded, skipped from jobs")).rows).toMatchObject([
    { status: "running", succeeded: 0, skipped: 0 },
  ]);

  await operator("PATCH /api/tenants/acme", { suspended: false });
  advance(60_000);
  const { body } = await call(credentials.key, `GET /api/jobs/${job.id}?wait=30s`);
  expect([body.status, body.succeeded, body.skipped, retrigger.mock.calls.length]).toEqual(["completed", 2, 0, 2]);
});
