import { workflow } from "@stepwell/sdk";

/** A `Uint8Array` would give a list of numbers. */
const base64 = (bytes: unknown) => (bytes as Buffer).toString("base64");

export const echo = workflow({ id: "echo", run: (input: unknown) => input });

export const buffers = workflow({
  id: "buffers",
  async run(input: Buffer, ctx) {
    const step = await ctx.step("read", () => Buffer.from("hi"));
    const child = await ctx.invoke(echo, step);
    const live = await ctx.step("live", () => [input, step, child].map(base64));
    const payload = await ctx.waitForSignal("go");
    // A step that runs alone replays the body in a fresh process.
    const replayed = await ctx.step("replayed", { isolate: true }, () => [input, step, child, payload].map(base64));
    await ctx.stream("out").write(step);
    return { live, replayed, step };
  },
});

export const collects = workflow({
  id: "collects",
  debounce: { period: 1, collect: true },
  run: (inputs: Buffer[]) => inputs.map(base64),
});

export const callback = workflow({
  id: "callback",
  async run(_, ctx) {
    const token = await ctx.createToken("hook");
    await ctx.stream("url").write(token.url);
    return token.wait();
  },
});

/** Passes its input through every place that holds a value. */
export const carries = workflow({
  id: "carries",
  async run(input: Buffer, ctx) {
    const step = await ctx.step("copy", () => input);
    await ctx.stream("out").write(step);
    const child = await ctx.invoke(echo, step);
    const payload = await ctx.waitForSignal("go");
    return ctx.step("alone", { isolate: true }, () => (input.equals(payload as Buffer) ? child : null));
  },
});

export const allocates = workflow({
  id: "allocates",
  run: (length: number, ctx) => ctx.step("allocate", () => Buffer.alloc(length)),
});
