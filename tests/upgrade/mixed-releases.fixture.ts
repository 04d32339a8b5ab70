import { RetryableError, workflow } from "@stepwell/sdk";

export const child = workflow({ id: "child", run: (n: number, ctx) => ctx.step("double", () => 2 * n) });

/** Uses each kind of frame, and needs a replay to finish. */
export const everything = workflow({
  id: "everything",
  concurrency: { limit: 1, key: (name: string) => name },
  retry: { maxAttempts: 2, initial: 1 },
  async run(name: string, ctx) {
    const bytes = await ctx.step("read", { compensate: () => console.log("undone") }, async ({ attempt }) => {
      if (attempt === 1) throw new RetryableError("Later", { retryAfter: 5 });
      ctx.progress(1, 2);
      for (let chunk = 0; chunk < 20; chunk++) await ctx.stream("text").write("x".repeat(100_000));
      return Buffer.alloc(2_000_000, 7);
    });
    const refused = await ctx
      .step("refused", () => Promise.reject(Object.assign(new Error(`sent ${process.env.API_KEY}`), { status: 402 })))
      .catch((error) => error.status);
    const alone = await ctx.step("alone", { isolate: true }, () => ctx.log.info("alone") ?? bytes.length);
    const doubled = await ctx.invoke(child, 21);
    if ((await ctx.waitForSignal("go")) === "fail") throw new Error("Told to");
    return [name, bytes[5], refused, alone, doubled];
  },
});
