import { expect, test } from "vitest";
import { buildSimulation } from "./build.ts";

test("20 seeds of crashes, lost messages and stale runners break no promise", async () => {
  const run = await buildSimulation();
  expect(await run("--seeds", "20")).toMatch(/^20 seeds, \d{2,} runs, \d{3,} faults, no violation/);
});
