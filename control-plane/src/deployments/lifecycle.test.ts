import { expect, test } from "vitest";
import { startControlPlane, stopClock } from "../control-plane.fixture.ts";
import { signQuery } from "../secrets/signed-urls.ts";
import { Vault } from "../secrets/vault.ts";

const HOUR_MS = 3_600_000;
const scope = { tenant: "acme", environment: "production" };

test("a promotion that the orchestrator did not hear of is delivered after a restart, once", async () => {
  const { tenant, deploy, engine, sibling } = await startControlPlane();
  engine.activate.mockRejectedValueOnce(new Error("the process died"));
  const { version } = (await deploy(await tenant(), "order")).body;
  const restarted = sibling().controlPlane;
  await restarted.maintain();
  await restarted.maintain();
  expect(engine.activate.mock.calls.map(([, { deployment }]) => deployment.version)).toEqual([version, version]);
});

test("suspension stops schedules and dispatch, and resuming restores both", async () => {
  const { controlPlane, tenant, deploy, operator, engine } = await startControlPlane();
  const { version } = (await deploy(await tenant(), "order")).body;
  for (const path of ["/api/tenants/acme", "/api/tenants/acme/environments/production"]) {
    await operator(`PATCH ${path}`, { suspended: true });
    await expect(controlPlane.directory.assignment(scope, version)).rejects.toThrow("acme/production is suspended");
    await operator(`PATCH ${path}`, { suspended: false });
    await controlPlane.directory.assignment(scope, version);
  }
  const heard = engine.activate.mock.calls.map(([, activation]) => activation);
  expect(heard.map(({ deployment }) => deployment?.version)).toEqual([version, undefined, version, undefined, version]);
  expect(heard.every(({ revision }, i) => i === 0 || revision > heard[i - 1].revision)).toBe(true);
});

test("a bundle that fails its check leaves nothing behind", async () => {
  const { tenant, deploy, blobs, client } = await startControlPlane();
  expect((await deploy(await tenant(), "throws")).body.error).toBe("invalid_bundle");
  expect(blobs.size).toBe(0);
  expect((await client.execute("select * from deployments")).rows).toEqual([]);
});

test("simultaneous uploads of one bundle all succeed, as one deployment", async () => {
  const { tenant, deploy, call } = await startControlPlane();
  const acme = await tenant();
  const answers = await Promise.all([1, 2, 3, 4].map(() => deploy(acme, "order")));
  expect(answers.map(({ body }) => body.current)).toEqual([true, true, true, true]);
  expect((await call(acme.key, "GET /api/deployments")).body.deployments).toHaveLength(1);
});

test("only bundles that no run, rollback or recent deployment needs are collected", async () => {
  const advance = stopClock();
  const { controlPlane, tenant, deploy, call, blobs, engine } = await startControlPlane();
  engine.poke = async () => true;
  const acme = await tenant();
  const made = {};
  for (const name of ["spare", "used", "late", "previous", "current"])
    made[name] = (await deploy(acme, `order#${name}`)).body;
  for (let i = 0; i < 20; i++) await deploy(acme, `order#${i}`, "?promote=false");
  const index = (name) =>
    controlPlane.index({
      scope,
      revision: 1,
      usage: { steps: 0, computeMs: 0, storedBytes: 0 },
      run: {
        ...{ id: name, workflowId: "order", workflowVersion: made[name].version, status: "waiting" },
        ...{ error: null, progress: null, labels: {}, tags: [], waitingOn: null, source: { type: "api" } },
        ...{ createdAt: Date.now(), startedAt: null, completedAt: null, steps: { started: 0, completed: 0 } },
      } as any,
    });
  const kept = () => Object.keys(made).filter((name) => blobs.has(`bundles/acme/production/${made[name].hash}`));
  await index("used");

  advance(HOUR_MS + 1);
  await controlPlane.maintain();
  expect(kept()).toHaveLength(5);
  // A run that started just before its version was retired can still be dispatched, and saves it.
  await controlPlane.directory.assignment(scope, made.late.version);
  await index("late");

  advance(HOUR_MS + 1);
  await controlPlane.maintain();
  expect(kept()).toEqual(["used", "late", "previous", "current"]);
  expect(blobs.size).toBe(24);
  expect((await call(acme.key, `POST /api/deployments/${made.spare.version}/promote`)).status).toBe(404);
  expect((await deploy(acme, "order#spare")).body.current).toBe(true);
});

test("a signed URL gives its own bundle only, and not for ever", async () => {
  const advance = stopClock();
  const { controlPlane, tenant, deploy, call } = await startControlPlane();
  const { version } = (await deploy(await tenant(), "order")).body;
  await deploy(await tenant("rival"), "order");
  const { url } = (await controlPlane.directory.assignment(scope, version)).workload.bundle!;
  expect((await call(undefined, `GET ${url}`)).body).toBe("order");
  expect((await call(undefined, `GET ${url.replace("acme", "rival")}`)).status).toBe(401);
  const journal = `/journals/acme/production?run=mine&${signQuery(new Vault("m".repeat(32)), ["journal", "acme/production", "mine"], HOUR_MS)}`;
  expect((await call(undefined, `GET ${journal}`)).status).not.toBe(401);
  expect((await call(undefined, `GET ${journal.replace("mine", "theirs")}`)).status).toBe(401);
  advance(HOUR_MS + 1);
  expect((await call(undefined, `GET ${url}`)).body.message).toBe("This URL has expired.");
});

test("a warm trigger and its dispatch make no query", async () => {
  stopClock();
  const { controlPlane, tenant, deploy, call, database } = await startControlPlane();
  const acme = await tenant();
  const { version } = (await deploy(acme, "order")).body;
  const trigger = async () => {
    expect((await call(acme.key, "POST /api/runs", { workflowId: "order" })).status).toBe(200);
    await controlPlane.directory.assignment(scope, version);
    await controlPlane.directory.fleetOf("acme");
  };
  await trigger();
  const before = database.queries;
  for (let i = 0; i < 10; i++) await trigger();
  expect(database.queries).toBe(before);
});
