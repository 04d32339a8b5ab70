import { FatalError, RetryableError, workflow } from "@stepwell/sdk";

/** Until this time the folder is still being made, and what must be caught in flight stands still. */
type Input = { frozenUntil: number };

async function thawed({ frozenUntil }: Input): Promise<void> {
  if (Date.now() < frozenUntil) await new Promise((resolve) => setTimeout(resolve, frozenUntil - Date.now()));
}

/** A step that gives whether it ran while the folder was made, or after. */
const when = ({ frozenUntil }: Input) => (Date.now() < frozenUntil ? "then" : "now");

export const done = workflow({
  id: "done",
  run: (_input: Input, ctx) => ctx.step("values", () => ({ at: new Date(0), big: 1n, secret: process.env.GREETING })),
});

export const broken = workflow({
  id: "broken",
  async run(input: Input, ctx) {
    const first = await ctx.step("first", () => when(input));
    await ctx.step("second", () => {
      if (when(input) === "then") throw new FatalError("Broken");
    });
    return first;
  },
});

export const working = workflow({
  id: "working",
  run: async (input: Input, ctx) => [
    await ctx.step("recorded", () => when(input)),
    await ctx.step("in flight", () => thawed(input).then(() => when(input))),
  ],
});

export const retrying = workflow({
  id: "retrying",
  run: (input: Input, ctx) =>
    ctx.step("flaky", ({ attempt }) => {
      if (attempt === 1) throw new RetryableError("Later", { retryAfter: input.frozenUntil - Date.now() });
      return attempt;
    }),
});

export const sleeping = workflow({
  id: "sleeping",
  async run(input: Input, ctx) {
    const before = await ctx.step("before", () => when(input));
    await ctx.sleep("nap", new Date(input.frozenUntil));
    return [before, await ctx.step("after", () => when(input))];
  },
});

export const parent = workflow({ id: "parent", run: (input: Input, ctx) => ctx.invoke(sleeping, input) });

export const signalled = workflow({ id: "signalled", run: (_input: Input, ctx) => ctx.waitForSignal("go") });

export const evented = workflow({ id: "evented", run: (_input: Input, ctx) => ctx.waitForEvent("go") });

export const tokened = workflow({
  id: "tokened",
  run: async (_input: Input, ctx) => (await ctx.createToken("go")).wait(),
});

export const single = workflow({
  id: "single",
  concurrency: { limit: 1 },
  run: (input: Input, ctx) => ctx.step("hold", () => thawed(input).then(() => "released")),
});

export const undoing = workflow({
  id: "undoing",
  async run(input: Input, ctx) {
    await ctx.step("charge", { compensate: () => thawed(input) }, () => 1);
    throw new FatalError("Undo it");
  },
});
