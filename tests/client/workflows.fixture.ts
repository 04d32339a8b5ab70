import { defineJob } from "@coji/durably";
import { endpoint, FatalError, workflow } from "@stepwell/sdk";
import * as z from "zod";
import { report } from "../harness/report.ts";

export const double = workflow({
  id: "double",
  input: z.object({ n: z.number() }),
  run: ({ n }, ctx) => ctx.step("double", () => n * 2),
});

export const echo = workflow({ id: "echo", run: (input: unknown) => input });
export const nothing = workflow({ id: "nothing", run() {} });
export const whoami = workflow({
  id: "whoami",
  run: (_, ctx) => ({ ...ctx.context, frozen: Object.isFrozen(ctx.context) }),
});
export const large = workflow({ id: "large", run: (_, ctx) => ctx.step("make", () => "x".repeat(40_000)) });

export const declined = workflow({
  id: "declined",
  run: (_, ctx) =>
    ctx.step("charge", () => {
      throw Object.assign(new FatalError("The card was declined."), { name: "CardError", code: "declined" });
    }),
});

/** Reports progress, waits for the signal `go`, and gives its payload. */
export const gated = workflow({
  id: "gated",
  async run(_, ctx) {
    await ctx.step("before", () => ctx.log.info("one"));
    ctx.progress(1, 2, "half");
    const payload = await ctx.waitForSignal("go");
    await ctx.step("after", () => ctx.log.warn("two", { at: new Date(0) }));
    ctx.log.info("three");
    ctx.progress(2, 2);
    return payload;
  },
});

export const inbox = workflow({
  id: "inbox",
  async run(_, ctx) {
    const signals = [await ctx.waitForSignal("note"), await ctx.waitForSignal("note")];
    const event = await ctx.waitForEvent("news");
    const token = await ctx.createToken("approval");
    return { signals, event, token: await token.wait() };
  },
});

export const onOrder = workflow({ id: "on-order", on: { event: "order" }, run: (input: unknown) => input });

export const streamer = workflow({
  id: "streamer",
  async run(_, ctx) {
    await ctx.step("first", () => ctx.stream("out").write("kept"));
    await ctx.step("second", { retry: { initial: 20 } }, ({ attempt }) => {
      for (const chunk of attempt === 1 ? ["a", "b"] : ["x", "y".repeat(20_000), "z"]) ctx.stream("out").write(chunk);
      if (attempt === 1) throw new Error("Try again.");
    });
  },
});

/** The first run waits until a second takes its place. */
export const newest = workflow({
  id: "newest",
  input: z.object({ n: z.number() }),
  concurrency: { limit: 1, strategy: "cancel-oldest" },
  run: ({ n }, ctx) => (n === 1 ? ctx.waitForSignal("never") : n),
});

export const slowReport = endpoint({
  id: "report",
  public: true,
  asyncRedirectUrl: "/wait",
  async run(request, ctx) {
    const body = new Uint8Array(await request.arrayBuffer());
    await ctx.waitForSignal("go");
    const headers = [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
      ["content-type", "application/octet-stream"],
    ];
    return new Response(body, { status: 201, headers: headers as [string, string][] });
  },
});

export const importCsv = defineJob({
  name: "import-csv",
  input: z.object({ rows: z.number(), ledger: z.string().optional(), fail: z.boolean().optional() }),
  output: z.object({ imported: z.number(), runId: z.string() }),
  async run(step, { rows, ledger, fail }) {
    for (let row = 1; row <= rows; row++) {
      await step.run(`row-${row}`, async (signal) => {
        step.log.info(`Row ${row}`, { row });
        if (ledger && row === rows) {
          signal.addEventListener("abort", () => report(ledger, `aborted ${step.runId}`));
          await report(ledger, "last row", signal);
        }
        if (fail) throw new Error("Bad row.");
        return row;
      });
      step.progress(row, rows, `Row ${row}`);
    }
    return { imported: rows, runId: step.runId };
  },
});

class InsertResult {
  rows = 1;
}

export const insert = defineJob({
  name: "insert",
  input: z.object({}),
  output: z.object({ rows: z.number() }),
  async run(step) {
    return step.run("insert", () => new InsertResult());
  },
});
