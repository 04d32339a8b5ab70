import { createTestEngine } from "@stepwell/infra/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { engines, startTestServer, type TestServer, type TestTenant } from "../harness/index.ts";
import * as workflows from "./context.fixture.ts";

const users = Array.from({ length: 10 }, (_, i) => `u${i}`);
const everywhere = (user: string) => [
  ...["attempt 1", "attempt 2", "alone", "poll", "item", "abort", "schema"].map((where) => `${where}: ${user}`),
  "child: nobody,nobody",
  `compensate: ${user}`,
];

describe.each(engines)("a step runs in the async context of its call, on %s", (engine) => {
  let server: TestServer;
  let t: TestTenant;
  beforeAll(async () => {
    server = await startTestServer({ engine });
    t = await server.createTenant();
    await t.deploy(new URL("./context.fixture.ts", import.meta.url));
  });
  afterAll(() => server.close());

  async function batch(workflowId: string, inputs: unknown[]) {
    const { runs } = await t.post("/api/runs/batch", { runs: inputs.map((input) => ({ workflowId, input })) });
    return Promise.all(runs.map(async ({ id }: any) => (await t.ended(id)).output));
  }

  test("of runs that start together, with AsyncLocalStorage and with OpenTelemetry", async () => {
    expect(await batch("steps", users)).toEqual(users.map((user) => Array(5).fill(user)));
    expect(await batch("traced", users)).toEqual(users);
  });

  test("of branches, those that had to queue too", async () => {
    expect((await t.run("branches", 1_010)).output).toEqual(Array.from({ length: 1_010 }, (_, i) => `b${i}`));
  });

  test("and a store that one run enters reaches no other", async () => {
    const inputs = users.flatMap((user) => [user, undefined]);
    expect(await batch("bystander", inputs)).toEqual(inputs.map((user) => ["nobody", user ?? "nobody"]));
  });

  test("and a queue that loses context fails no run, and puts no step's line in another run's log", async () => {
    expect(await batch("queued", users)).toEqual(users);
    for (const { id, input } of (await t.get("/api/runs?workflowId=queued")).runs) {
      const lines = (await t.get(`/api/runs/${id}/logs`)).logs.map((line: any) => line.message);
      expect(lines.filter((line: string) => line !== `console of ${input}`)).toEqual([`log of ${input}`]);
    }
  });

  test("however its function comes to be called", async () => {
    await Promise.all(
      ["ann", "bob"].map(async (user) => {
        const { id } = await t.trigger("everywhere", user);
        await t.post(`/api/runs/${id}/signals`, { name: "go" });
        await t.ended(id);
        const { logs } = await t.get(`/api/runs/${id}/logs`);
        expect(logs.map((line: any) => line.message)).toEqual(everywhere(user));
      }),
    );
  });
});

test("and so it does in the test engine", async () => {
  const engine = createTestEngine({ workflows });
  const runs = await Promise.all(users.map((user) => engine.start(workflows.steps, user)));
  expect(await Promise.all(runs.map((run) => run.result()))).toEqual(users.map((user) => Array(5).fill(user)));
  const run = await engine.start(workflows.everywhere, "ann");
  await run.signal("go");
  await run.ended();
  expect((await run.logs()).map(({ message }) => message)).toEqual(everywhere("ann"));
});
