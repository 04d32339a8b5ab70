import { FatalError, workflow } from "@stepwell/sdk";

export const echo = workflow({
  id: "echo",
  async run(input, ctx) {
    await ctx.step("flaky", { retry: { initial: 1 } }, ({ attempt }) => {
      if (attempt === 1) throw new Error("first try");
    });
    ctx.log.info("echoing", input);
    ctx.progress(1, 2, "halves");
    return ctx.step("answer", () => input);
  },
});

export const loud = workflow({
  id: "loud",
  async run({ text }: { text: string }, ctx) {
    ctx.log.warn(text, { text });
    ctx.progress(1, 2, text);
    await ctx.step(text, () => {
      ctx.stream(text).write(text);
      throw new FatalError(text);
    });
  },
});

export const waiter = workflow({
  id: "waiter",
  async run(_, ctx) {
    await ctx.step("prepare", () => "ready");
    const signal = await ctx.waitForSignal("go", { timeout: "3d" });
    const event = await ctx.waitForEvent("nudge");
    return [signal, event, await (await ctx.createToken("ticket")).wait()];
  },
});

export const variables = workflow({
  id: "variables",
  // As bytes, as values would otherwise be masked.
  run: (names: string[], ctx) =>
    ctx.step("read", () => names.map((name) => [...Buffer.from(process.env[name] ?? "unset")])),
});

export const fragile = workflow({
  id: "fragile",
  async run({ fail }: { fail: boolean }, ctx) {
    const first = await ctx.step("first", () => Math.random());
    await ctx.step("second", () => {
      if (fail) throw new FatalError("broken");
    });
    return first;
  },
});

export const yearly = workflow({
  id: "yearly",
  schedule: { every: "365d" },
  on: { event: "new-year" },
  run: () => "fired",
});
