import { workflow } from "@stepwell/sdk";

export const threeSteps = workflow({
  id: "three-steps",
  async run(_input, ctx) {
    for (const name of ["a", "b", "c"]) await ctx.step(name, () => name);
  },
});
