import { workflow } from "@stepwell/sdk";

export const which = workflow({ id: "which", run: (_, ctx) => ctx.step("which", () => "B") });

export const napping = workflow({ id: "napping", run: async () => "B" });
