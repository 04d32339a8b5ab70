import { workflow } from "@stepwell/sdk";

export const order = workflow({
  id: "order",
  async run(_, ctx) {
    await ctx.step("charge", { compensate: () => console.log("refunded by the new code") }, () => "charged");
    if ((await ctx.waitForSignal("ship")) === "no") throw new Error("Refused");
    return ctx.step("ship", () => "shipped by the new code");
  },
});
