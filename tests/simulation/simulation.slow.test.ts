import { expect, test } from "vitest";
import { type Bug, buildSimulation } from "./build.ts";

test("300 seeds of crashes, lost messages and stale runners break no promise, and a seed repeats exactly", async () => {
  const run = await buildSimulation();
  const report = await run("--seeds", "300");
  expect(report).toMatch(/^300 seeds, \d{4,} runs, \d{4,} faults, no violation/);
  expect((await run("--from", "300", "--seeds", "1")).split("trace")[1]).toBe(report.split("trace")[1]);
}, 600_000);

test.each<[string, RegExp, Bug]>([
  [
    "a slot too many",
    /a limit was exceeded/,
    {
      file: "coordinators/flow/concurrency.ts",
      right: "BATCH && this.head.held < this.head.limit",
      wrong: "BATCH && this.head.held <= this.head.limit",
    },
  ],
  [
    "an event that is delivered twice",
    /events were not consumed once each/,
    { file: "run/decisions/waits.ts", right: "number <= (head.offered ?? 0)", wrong: "false" },
  ],
  [
    "two clocks that are taken for one",
    /events were not consumed once each|never ended: .*listener/,
    { file: "run/clock-skew.ts", right: "if (context.clock.isShared) return call;", wrong: "return call;" },
  ],
  [
    "a frame that leaves before its commit",
    /before its run was stored|never ended|ran again/,
    {
      file: "run/dispatch/execution-driver.ts",
      right: "this.#context.whenDurable(() => link.send(command))",
      wrong: "link.send(command)",
    },
  ],
  [
    "an acknowledgement that is not sent",
    /never ended: .*bulky|wrong result: bulky/,
    { file: "run/dispatch/execution-driver.ts", right: " && this.#sentAck === acked) return;", wrong: ") return;" },
  ],
  [
    "an index update that is not retried",
    /the index did not converge/,
    {
      file: "run/indexer.ts",
      right: "await context.services.index(update);",
      wrong: "await context.services.index(update).catch(() => {});",
    },
  ],
])(
  "the simulation catches %s, and prints the seed",
  async (_, violation, bug) => {
    const report = await (await buildSimulation(bug))("--seeds", "300");
    expect(report).toMatch(/^Seed \d+: /);
    expect(report).toMatch(violation);
  },
  600_000,
);
