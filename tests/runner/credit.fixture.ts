import { workflow } from "@stepwell/sdk";

export const streams = workflow({
  id: "streams",
  async run({ chunks, where }: { chunks: number; where: "body" | "step" | "remote step" }, ctx) {
    const write = async () => {
      for (let n = 0; n < chunks; n++) await ctx.stream("out").write(String(n).padEnd(100_000));
    };
    await (where === "body" ? write() : ctx.step("write", { isolate: where === "remote step" }, write));
    await ctx.step("after", () => ctx.stream("out").write("end"));
  },
});

export const logs = workflow({
  id: "logs",
  run: (lines: number, ctx) =>
    ctx.step("log", () => {
      for (let n = 0; n < lines; n++) ctx.log.info(String(n).padEnd(4_096, "."));
    }),
});

export const large = workflow({
  id: "large",
  async run(_input, ctx) {
    const text = await ctx.step("large", () => "x".repeat(1_000_000));
    await ctx.waitForSignal("go");
    return ctx.step("measure", () => text.length);
  },
});
