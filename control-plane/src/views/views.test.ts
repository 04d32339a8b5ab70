import { expect, test } from "vitest";
import { startControlPlane } from "../control-plane.fixture.ts";

async function setUp() {
  const reader = { messages: [] as any[], closed: false, answers: true, answer: () => {} };
  const fixture = await startControlPlane({
    acceptSocket(_request, opened) {
      const listener = opened({
        send(text) {
          reader.messages.push(JSON.parse(text));
          if (reader.answers) queueMicrotask(reader.answer);
        },
        close: () => Object.assign(reader, { closed: true }),
      });
      reader.answer = () => listener.message("next");
      return new Response();
    },
  });
  const acme = await fixture.tenant();
  let revision = 0;
  function index(id: string, fields: object = {}, tenant = "acme", deleted = false) {
    const run = {
      id,
      workflowId: "w",
      workflowVersion: "v",
      status: "queued",
      error: null,
      labels: {},
      tags: [],
      source: { type: "api" },
      createdAt: 1,
      startedAt: null,
      completedAt: null,
      steps: {},
      ...fields,
    };
    const usage = { steps: 0, computeMs: 0, storedBytes: 0 };
    return fixture.controlPlane.index({
      scope: { tenant, environment: "production" },
      revision: ++revision,
      run: run as any,
      usage,
      deleted,
    });
  }
  const connect = (key = acme.key) =>
    fixture.call(key, "GET /api/views/socket?after=0", undefined, { upgrade: "websocket" });
  const pushed = () =>
    reader.messages.flatMap(({ changed = [], deleted = [] }) => [
      ...changed.map(({ id, value }) => `${id} ${value.status}`),
      ...deleted.map((id) => `${id} deleted`),
    ]);
  return { ...fixture, acme, reader, index, connect, pushed };
}

test("the index lists the newest thousand runs, and says where its window starts", async () => {
  const { call, acme, index } = await setUp();
  await Promise.all(Array.from({ length: 1_005 }, (_, at) => index(`r${at}`, { createdAt: at })));
  const { entries, since } = (await call(acme.key, "GET /api/views")).body;
  expect([entries.length, since, entries.at(-1).id]).toEqual([1_000, 5, "r5"]);
});

test("a view has the checksum that the index gave, and no other tenant's is found", async () => {
  const { call, acme, tenant, deploy, index } = await setUp();
  const rival = await tenant("rival");
  await deploy(acme, "w");
  await index("mine", { input: "large" });
  await index("theirs", {}, "rival");
  const { entries } = (await call(acme.key, "GET /api/views")).body;
  expect(entries.map(({ kind }) => kind)).toEqual(["run", "workflow", "deployment"]);

  const { views } = (await call(acme.key, "POST /api/views/fetch", { views: entries })).body;
  expect(views).toMatchObject(entries);
  expect(views[0].value).not.toHaveProperty("input");
  const wanted = [...entries, { kind: "summary", id: "mine" }];
  expect((await call(rival.key, "POST /api/views/fetch", { views: wanted })).body).toEqual({ views: [] });
});

test("the socket pushes changes, deletions and deploys, and closes when its key is revoked", async () => {
  const { call, acme, tenant, deploy, index, reader, connect, pushed } = await setUp();
  const { id, key } = (await call(acme.key, "POST /api/keys", { role: "read" })).body;
  expect((await call(key, "GET /api/views/socket?after=0")).status).toBe(400);
  await connect(key);
  await tenant("rival");
  await index("theirs", {}, "rival");
  await index("mine");
  await expect.poll(pushed).toEqual(["mine queued"]);
  await index("mine", {}, "acme", true);
  await expect.poll(pushed).toEqual(["mine queued", "mine deleted"]);
  await deploy(acme, "w");
  await expect.poll(() => reader.messages.findLast(({ type }) => type === "catalog").entries.length).toBe(2);

  await call(acme.key, `DELETE /api/keys/${id}`);
  await expect.poll(() => reader.closed).toBe(true);
});

test("a reader that is slow has nothing queued for it, and starts again once it is too far behind", async () => {
  const { index, reader, connect } = await setUp();
  reader.answers = false;
  await connect();
  await expect.poll(() => reader.messages.length).toBe(1);
  await Promise.all(Array.from({ length: 1_001 }, (_, at) => index(`r${at}`)));
  expect(reader.messages).toHaveLength(1);
  reader.answers = true;
  reader.answer();
  await expect.poll(() => reader.closed).toBe(true);
  expect(reader.messages.map(({ type }) => type)).toEqual(["catalog", "overflow"]);
});
