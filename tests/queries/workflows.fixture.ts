import { FatalError, workflow } from "@stepwell/sdk";
import * as z from "zod";
import { report } from "../harness/report.ts";

export const echo = workflow({ id: "echo", run: (input, ctx) => ctx.step("echo", () => input) });

export const order = workflow({
  id: "order",
  input: z.object({
    email: z.email(),
    items: z.array(z.object({ qty: z.coerce.number() })).default([]),
    code: z
      .string()
      .trim()
      .regex(/^[a-z]+$/i)
      .optional(),
    due: z.date().optional(),
  }),
  run: (input) => input,
});

export const counted = workflow({
  id: "counted",
  run: (input: { ledger: string; name: string }, ctx) => ctx.step("count", () => report(input.ledger, input.name)),
});

/** Fails the first time that its name reaches the ledger. */
export const flaky = workflow({
  id: "flaky",
  async run(input: { ledger: string; name: string }, ctx) {
    await ctx.step("before", () => report(input.ledger, `before ${input.name}`));
    return ctx.step("charge", async () => {
      if ((await report(input.ledger, input.name)) === 1) throw new FatalError(`Card ${input.name} was declined`);
      return "charged";
    });
  },
});

export const gated = workflow({
  id: "gated",
  async run(_input, ctx) {
    await ctx.step("first", () => {
      ctx.log.info("working");
      ctx.stream("text").write("a");
      return 1;
    });
    const said = await ctx.waitForSignal("go");
    await ctx.step("second", () => ctx.stream("text").write("b"));
    return said;
  },
});

export const parent = workflow({
  id: "parent",
  run: (_input, ctx) => Promise.all([ctx.invoke(echo, 1), ctx.invoke(echo, 2)]),
});

export const approval = workflow({
  id: "approval",
  async run(_input, ctx) {
    const token = await ctx.createToken("approve");
    await ctx.step("url", () => token.url);
    return token.wait();
  },
});

export const paced = workflow({
  id: "paced",
  async run(input: { ledger: string }, ctx) {
    await ctx.step("held", () => report(input.ledger, "held"));
    await ctx.sleep("nap", 50);
    await ctx.step("last", () => report(input.ledger, "last"));
  },
});

export const onSignup = workflow({ id: "on-signup", on: { event: "signup" }, run: (input) => input });

export const yearly = workflow({ id: "yearly", schedule: { every: "365d", input: "tick" }, run: (input) => input });

export const chatty = workflow({
  id: "chatty",
  async run(_input, ctx) {
    for (const name of ["a", "b", "c"]) await ctx.step(name, () => ctx.log.info(name));
  },
});
