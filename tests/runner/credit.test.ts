import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Home, homes, startHome, type TestTenant } from "../harness/index.ts";

describe.each(homes)("on %s", (name) => {
  let home: Home;
  let tenant: TestTenant;
  beforeAll(async () => {
    home = await startHome(name);
    tenant = await home.createTenant();
    await tenant.deploy(new URL("./credit.fixture.ts", import.meta.url));
  });
  afterAll(() => home.close());

  test.each(["body", "step", "remote step"])(
    "a %s streams many times its credit, whole and in order",
    async (where) => {
      const run = await tenant.run("streams", { chunks: 50, where });
      expect(run.status).toBe("completed");
      const feed: string = await tenant.get(`/api/runs/${run.id}/streams/out`);
      const chunks = [...feed.matchAll(/"chunk":"(\w+)/g)].map(([, start]) => start);
      expect(chunks).toEqual([...Array.from({ length: 50 }, (_, n) => String(n)), "end"]);
    },
  );

  test("runs with large values all end, and replay their long journals", async () => {
    const runs = await Promise.all(Array.from({ length: 6 }, () => tenant.trigger("large")));
    for (const { id } of runs) await tenant.reaches(id, "waiting");
    await home.restart();
    for (const { id } of runs) await tenant.post(`/api/runs/${id}/signals`, { name: "go" });
    for (const { id } of runs) expect((await tenant.ended(id)).output).toBe(1_000_000);
  });
});
