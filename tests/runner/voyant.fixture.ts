import { FatalError, RetryableError, workflow } from "@stepwell/sdk";
import * as z from "zod";
import { bodies } from "./voyant-bodies.ts";

export { order, place } from "./workflows.fixture.ts";

const twin = (id: string) =>
  workflow({
    id,
    run: (input, ctx) =>
      bodies[id]!(input, ctx, {
        sleep: (duration) => ctx.sleep("pause", duration),
        token: (name = "token") => ctx.createToken(name),
        async *events(type) {
          for (let event = await ctx.waitForEvent(type); event !== null; event = await ctx.waitForEvent(type)) {
            yield event;
          }
        },
      }),
  });

export const { sleeps, messages, tokens, mixedTokens, children, child, abandoned, loop, parallel, repeated, greeting } =
  Object.fromEntries(Object.keys(bodies).map((id) => [id, twin(id)]));

export const strict = workflow({
  id: "strict",
  async run(_, ctx) {
    const count = await ctx.waitForSignal("count", { schema: z.number() });
    return ctx.step("show", () => count);
  },
});

export const failing = workflow({
  id: "failing",
  run: (kind, ctx) =>
    ctx.step("fail", () => {
      if (kind === "fatal") throw new FatalError("Never.");
      throw kind === "later" ? new RetryableError("Later.", { retryAfter: "2s" }) : new Error("No.");
    }),
});
