import { workflow } from "@stepwell/sdk";

export const streams = workflow({
  id: "streams",
  run: (megabytes: number, ctx) =>
    ctx.step("write", async () => {
      const chunk = "x".repeat(100_000);
      for (let n = 0; n < megabytes * 10; n++) await ctx.stream("out").write(chunk);
    }),
});

export const returns = workflow({ id: "returns", run: (_input, ctx) => ctx.step("make", () => "x".repeat(1_000_000)) });

export const wakes = workflow({
  id: "wakes",
  async run(_input, ctx) {
    const text = await ctx.step("make", () => "x".repeat(1_000_000));
    await ctx.waitForEvent("wake");
    await ctx.step("work", () => new Promise((resolve) => setTimeout(resolve, 200)));
    return text.length;
  },
});
