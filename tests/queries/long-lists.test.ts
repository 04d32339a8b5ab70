import { describe, expect, onTestFinished, test } from "vitest";
import { homes, startHome, until } from "../harness/index.ts";
import { workflows } from "./setting.ts";

describe.each(homes)("a list of long runs on %s", (name) => {
  test("comes whole and in order, to several readers at once", async () => {
    const home = await startHome(name);
    onTestFinished(() => home.close());
    const tenant = await home.createTenant();
    await tenant.deploy(workflows);
    const inputs = Array.from({ length: 40 }, (_, n) => `${n}é`.padEnd(15_000, "x"));
    const batch = await tenant.post("/api/runs/batch", {
      runs: inputs.map((input) => ({ workflowId: "echo", input })),
    });
    expect(batch.runs.map(({ input }) => input)).toEqual(inputs);
    await until(async () => (await tenant.get("/api/stats/counts?since=1")).counts.completed === inputs.length, 60_000);

    const [whole, ...others] = await Promise.all(
      ["", "&offset=3", "&status=completed"].map((query) => tenant.get(`/api/runs?limit=1000${query}`)),
    );
    expect(whole.runs.map(({ output }) => output).sort()).toEqual(inputs.toSorted());
    expect(others).toEqual([{ runs: whole.runs.slice(3), nextCursor: null }, whole]);
  });
});
