import { workflow } from "@stepwell/sdk";
import { payments } from "../orders/shop.ts";
import { Table } from "../store.ts";

const DAY_MS = 24 * 3_600_000;

const reports = new Table<{ until: string; orders: number; refunds: number; netCents: number }>("reports");

/** 02:30 is a time that New York skips each spring. The schedule still fires once that night. */
export const nightlyReport = workflow({
  id: "nightly-report",
  description: "Sums up the last day's payments",
  schedule: { cron: "30 2 * * *", timezone: "America/New_York" },

  async run(_input, ctx) {
    // Unlike `Date.now()`, this is the same on every replay.
    const now = ctx.now();
    const totals = await ctx.step("sum", async () => {
      const recent = (await payments.all()).filter(({ at }) => at > now - DAY_MS && at <= now);
      const refunds = recent.filter(({ amountCents }) => amountCents < 0).length;
      const netCents = recent.reduce((sum, { amountCents }) => sum + amountCents, 0);
      return { orders: recent.length - refunds, refunds, netCents };
    });
    const until = new Date(now).toISOString();
    return ctx.step("publish", () => reports.put(until, { until, ...totals }));
  },
});
