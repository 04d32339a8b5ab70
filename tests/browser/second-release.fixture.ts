import { workflow } from "@stepwell/sdk";

export const gated = workflow({ id: "gated", run: () => "second release" });
