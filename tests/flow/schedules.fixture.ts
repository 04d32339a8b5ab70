import { workflow } from "@stepwell/sdk";

const every = "50ms";

export const all = workflow({ id: "all", schedule: { every, catchUp: "all", overlap: "allow" }, run: () => 1 });
export const last = workflow({ id: "last", schedule: { every, overlap: "allow" }, run: () => 1 });
export const none = workflow({ id: "none", schedule: { every, catchUp: "none", overlap: "allow" }, run: () => 1 });

export const nightly = workflow({
  id: "nightly",
  schedule: { cron: "30 2 * * *", timezone: "America/New_York", input: { report: "daily" } },
  run: (input) => input,
});
