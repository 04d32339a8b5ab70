import { RetryableError, workflow } from "@stepwell/sdk";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { testWorkflow } from "./index.ts";

let printed: string[];
beforeEach(() => {
  printed = [];
  vi.spyOn(console, "warn").mockImplementation((text) => printed.push(text));
});
afterEach(() => void vi.restoreAllMocks());

const careless = workflow({
  id: "careless",
  retries: 2,
  async run(_, ctx) {
    for (const turn of [1, 2, 3]) {
      await ctx.step(`book-${turn}`, () => turn, { compensate() {} });
      ctx.log.info(`turn ${turn}`);
      await ctx.sleep("rest", "1d");
    }
    await ctx.step("call", { isolate: true }, ({ attempt }) => {
      if (attempt < 3) throw new RetryableError("Busy", { delay: "1h" });
    });
  },
});

describe.each([false, true])("with replayEveryStep %s", (replayEveryStep) => {
  test.each([undefined, { steps: { "book-1": () => 0 } }])("a mistake is logged once, with stubs %j", async (stubs) => {
    const { status, logs } = await testWorkflow(careless, undefined, { replayEveryStep, stubs });
    const order = 'In ctx.step("book-1"): Options after the function are ignored. Write ctx.step(name, options, fn).';
    const delay = 'In new RetryableError(): There is no option "delay". Did you mean "retryAfter"?';
    expect(status).toBe("completed");
    expect(logs.map(({ level, message, step }) => [level, message, step])).toEqual([
      ["warn", order, undefined],
      ...[1, 2, 3].map((turn) => ["info", `turn ${turn}`, undefined]),
      ["warn", delay, "call"],
    ]);
    expect(printed).toEqual([
      expect.stringContaining('In the workflow "careless": There is no option "retries"'),
      `Stepwell: ${order}`,
      `Stepwell: ${delay}`,
    ]);
  });
});

test("every call of the context is checked", async () => {
  const child = workflow({ id: "child", run() {} });
  const parent = workflow({
    id: "parent",
    async run(_, ctx) {
      const options = { timeout: 1, zzz: 1 };
      await ctx.sleep("a", 1, options);
      await ctx.waitForEvent("b", options);
      await ctx.waitForSignal("c", options);
      await ctx.createToken("d", options);
      await ctx.poll("e", () => true, { every: 1, ...options });
      await ctx.invoke(child, 1, { zzz: 1 });
      await ctx.parallel([], () => {}, { zzz: 1 });
    },
  });
  const { logs } = await testWorkflow(parent, undefined, { workflows: [child] });
  expect(logs.map(({ message }) => /^In ctx\.(.*?):/.exec(message)?.[1]).join(" ")).toBe(
    'sleep("a") waitForEvent("b") waitForSignal("c") createToken("d") poll("e") invoke("child") parallel()',
  );
});

test("a run's log takes a bounded number of warnings", async () => {
  const endless = workflow({
    id: "endless",
    async run(_, ctx) {
      for (let n = 0; n < 30; n++) await ctx.step("a", { [`item${n}`]: 1 }, () => n);
    },
  });
  expect((await testWorkflow(endless, undefined)).logs).toHaveLength(20);
});
