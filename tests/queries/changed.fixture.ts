import { workflow } from "@stepwell/sdk";

/** Changed only after the point where its runs wait. */
export const gated = workflow({
  id: "gated",
  async run(_input, ctx) {
    await ctx.step("first", () => "must not run again");
    await ctx.waitForSignal("go");
    return "new code";
  },
});

/** No longer makes the token that its runs recorded. */
export const approval = workflow({ id: "approval", run: (_input, ctx) => ctx.step("other", () => 1) });
