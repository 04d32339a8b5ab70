import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, describe, type TestContext, test } from "vitest";
import { engines, startTestServer, stillAlive, type TestServer, until } from "../harness/index.ts";

describe.concurrent.each(engines)("code that worked and fails now, on %s", (engine) => {
  let server: TestServer;
  beforeAll(async () => {
    server = await startTestServer({ engine });
  });
  afterAll(() => server.close());

  /** A tenant with runs that have charged and wait, whose code depends on a service that the test controls. */
  async function charged({ onTestFinished }: TestContext, count: number, input = {}) {
    const answers: Record<string, string> = {};
    const asked: number[] = [];
    const service = createServer((request, response) => {
      asked.push(Number(request.headers.pid));
      response.end(answers[request.url!.slice(1)]);
    });
    await once(service.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => service.close().closeAllConnections());

    const t = await server.createTenant();
    const CONFIG_URL = `http://127.0.0.1:${(service.address() as any).port}`;
    await t.post("/api/variables", { variables: { CONFIG_URL } });
    await t.deploy(new URL("./outages.fixture.ts", import.meta.url));
    const { runs } = await t.post("/api/runs/batch", { runs: Array(count).fill({ workflowId: "order", input }) });
    const ids: string[] = runs.map(({ id }: any) => id);
    await Promise.all(ids.map((id) => t.reaches(id, (run) => run.waitingOn?.type === "signal")));
    return {
      t,
      ids,
      answers,
      asked,
      /** Starts the outage, and waits until the runs have left their process, which the next run after a change ends. */
      async breakAt(when: string, how: string) {
        const pids = [...new Set(asked.splice(0))];
        answers[when] = how;
        await t.post("/api/variables", { variables: { CHANGED: "1" } });
        await t.trigger("keyed", "anyone");
        await until(() => stillAlive(pids).length === 0);
      },
      wake: () => Promise.all(ids.map((id) => t.post(`/api/runs/${id}/signals`, { name: "ship" }))),
      says: (id: string, reason: RegExp) => t.reaches(id, (run) => reason.test(run.waitingOn?.message ?? "")),
    };
  }

  test.for([
    ["import", "throw", 50, /failed to load.*The config service is down/],
    ["import", "exit", 5, /failed to load.*exited with code 1/],
    ["import", "omit", 1, /failed to load.*no workflow "order"/],
    ["body", "throw", 3, /threw where it did not before.*The config service is down/],
    ["body", "exit", 1, /keeps dying in the workflow's body/],
  ] as const)(
    "at %s by %s: runs wait, say why, and finish once it has passed",
    async ([when, how, count, reason], context) => {
      const { t, ids, answers, asked, breakAt, wake, says } = await charged(context, count);
      await breakAt(when, how);
      await wake();
      for (const id of ids) context.expect((await says(id, reason)).status).toBe("waiting");
      // Runs share one try at the import, and do not make one each.
      if (count === 50) context.expect(asked.length).toBeLessThan(25);
      delete answers[when];
      if (how === "omit") await t.post("/api/variables", { variables: { CHANGED: "2" } });
      for (const id of ids) context.expect((await t.ended(id)).output).toBe("shipped");
    },
  );

  test("a step that runs alone, and a run that needs its key computed, wait too", async (context) => {
    const { t, ids, answers, wake, says } = await charged(context, 1, { isolate: true });
    answers.import = "throw";
    await wake();
    await says(ids[0]!, /failed to load/);
    await t.post("/api/variables", { variables: { CHANGED: "1" } });
    const keyed = await t.trigger("keyed", "ann");
    context.expect((await says(keyed.id, /failed to load/)).status).toBe("queued");
    delete answers.import;
    context.expect((await t.ended(keyed.id)).output).toBe("started");
    await t.ended(ids[0]!);
    context
      .expect(await t.get(`/api/runs/${ids[0]}/step?address=ship`))
      .toMatchObject({ output: "shipped", attempts: 1 });
  });

  test("such runs can be cancelled and migrated, and no refund is lost", async (context) => {
    const { t, ids, answers, breakAt, wake, says } = await charged(context, 4);
    const [migrated = "", cancelled = "", both = "", refused = ""] = ids;
    await breakAt("import", "throw");
    await t.post(`/api/runs/${refused}/signals`, { name: "ship", payload: "no" });
    await wake();
    await t.deploy(new URL("./mended.fixture.ts", import.meta.url));
    for (const id of ids) await says(id, /failed to load/);
    for (const id of [cancelled, both]) {
      await t.post(`/api/runs/${id}/cancel`);
      await t.reaches(id, (run) => run.status === "stopping" && /failed to load/.test(run.waitingOn?.message ?? ""));
    }
    for (const id of [migrated, both, refused])
      await context.expect.poll(() => t.post(`/api/runs/${id}/migrate`)).toEqual({ compatible: true });
    const lastLine = async (id: string, status = "cancelled") => {
      context.expect((await t.ended(id)).status).toBe(status);
      return (await t.get(`/api/runs/${id}/logs`)).logs.at(-1).message;
    };
    context.expect((await t.ended(migrated)).output).toBe("shipped by the new code");
    context.expect(await lastLine(both)).toBe("refunded by the new code");
    context.expect(await lastLine(refused, "failed")).toBe("refunded by the new code");
    delete answers.import;
    context.expect(await lastLine(cancelled)).toBe("refunded");
  });
});
