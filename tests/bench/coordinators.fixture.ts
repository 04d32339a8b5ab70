import { workflow } from "@stepwell/sdk";

export const listener = workflow({
  id: "listener",
  run: (n: number, ctx) => ctx.waitForEvent("ready", { match: { n } }),
});

export const queued = workflow({ id: "queued", concurrency: { limit: 1 }, run: (_, ctx) => ctx.waitForSignal("done") });
