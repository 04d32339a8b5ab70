import { workflow } from "@stepwell/sdk";
import { note, timesOf } from "./notes.fixture.ts";

export { timesOf };

/** Its second step hangs the first `stalls` times, so that only the end of its tab moves it on. */
export const journey = workflow({
  id: "journey",
  async run({ tag, stalls = 1, sleep = 1 }: { tag: string; stalls?: number; sleep?: number }, ctx) {
    const first = await ctx.step("first", () => note(`${tag} first`));
    const second = await ctx.step("second", async () => {
      const times = await note(`${tag} second`);
      if (times <= stalls) await new Promise(() => {});
      return times;
    });
    await ctx.sleep("nap", sleep);
    return [first, second, await ctx.step("third", () => note(`${tag} third`))];
  },
});

export const echo = workflow({ id: "echo", run: (value: unknown, ctx) => ctx.step("echo", () => value) });

export const gated = workflow({
  id: "gated",
  async run(_, ctx) {
    const token = await ctx.createToken("link");
    await ctx.step("hand out", () => token.url);
    return ["first release", await ctx.waitForSignal("go")];
  },
});

export const careless = workflow({
  id: "careless",
  async run(_, ctx) {
    await ctx.step("throws later", async () => {
      setTimeout(() => {
        throw new Error("nobody catches this");
      });
      void Promise.reject(new Error("nor this"));
      await new Promise((resolve) => setTimeout(resolve, 20));
      console.error("%s of %d%%", "half", 100, { at: 1n });
    });
    return ctx.step("goes on", () => "done");
  },
});
