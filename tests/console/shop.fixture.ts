import { FatalError, workflow } from "@stepwell/sdk";
import * as z from "zod";
import { report } from "../harness/report.ts";

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export const shipOrder = workflow({
  id: "ship-order",
  description: "Books a carrier and prints the label.",
  input: z.object({ orderId: z.string() }),
  async run({ orderId }, ctx) {
    await ctx.step("quote carriers", () => pause(260).then(() => ({ carrier: "DHL", cents: 690 })));
    await ctx.step("print label", () => pause(180));
    return { tracking: `JD-${orderId}` };
  },
});

export const processOrder = workflow({
  id: "process-order",
  description: "Charges the card, waits for approval of large orders, and ships.",
  input: z.object({ orderId: z.string().default("ord_1042"), email: z.email(), cents: z.number().int().min(100) }),
  async run({ orderId, email, cents }, ctx) {
    await ctx.step("validate cart", () => pause(120).then(() => ({ items: 3 })));
    await Promise.all([
      ctx.step("reserve stock", () => pause(420).then(() => ({ warehouse: "AMS-2" }))),
      ctx.step("score fraud risk", () => pause(300).then(() => ({ score: 0.04 }))),
      ctx.step("compute tax", () => pause(170).then(() => ({ cents: Math.round(cents * 0.21) }))),
    ]);
    const charge = await ctx.step("charge card", { retry: { initial: "400ms" } }, async ({ attempt }) => {
      ctx.log.info("Charging the card", { cents, attempt });
      await pause(280);
      if (attempt === 1) throw new Error("The payment gateway answered 502");
      return { id: "ch_3PqL8w", cents, capturedAt: new Date() };
    });
    ctx.log.warn("The order is over the approval threshold", { cents });
    const approval = await ctx.waitForEvent<{ by?: string }>("order.approved", { match: { orderId }, timeout: "3d" });
    const { tracking } = await ctx.invoke(shipOrder, { orderId });
    await ctx.step("email receipt", async () => {
      for (const word of ["Thank ", "you ", "for ", "your ", "order."]) ctx.stream("receipt").write(word);
      await pause(150);
      return { to: email };
    });
    return { chargeId: charge.id, tracking, approvedBy: approval?.by ?? null };
  },
});

/** The ledger can hold it in its second step. */
export const importCatalog = workflow({
  id: "import-catalog",
  input: z.object({ ledger: z.string(), pages: z.number().default(4) }),
  async run({ ledger, pages }, ctx) {
    await ctx.step("download", () => ctx.log.info("Downloaded the feed"));
    await ctx.step("parse", async () => {
      ctx.progress(1, pages, "Parsing");
      await report(ledger, "parse");
    });
    return ctx.step("publish", () => ({ published: pages }));
  },
});

export const reviewRefund = workflow({
  id: "review-refund",
  description: "Holds a refund until support and finance have both agreed.",
  async run(_, ctx) {
    const support = await ctx.waitForSignal("support decision");
    const token = await ctx.createToken("finance sign-off");
    return { support, finance: await token.wait() };
  },
});

export const sendReminder = workflow({
  id: "send-reminder",
  description: "Nudges a customer who left a full cart.",
  on: { event: "cart.abandoned" },
  concurrency: { limit: 3 },
  run: (_, ctx) => ctx.sleep("cool off", "2h"),
});

export const nightlyReport = workflow({
  id: "nightly-report",
  description: "Sums up the day for finance.",
  schedule: { cron: "0 3 1 1 *", timezone: "Europe/Amsterdam" },
  run: (_, ctx) => ctx.step("sum", () => 42),
});

export const ping = workflow({ id: "ping", run: () => "pong" });

export function invoicing(rate: (currency: string) => number) {
  return workflow({
    id: "sync-invoice",
    description: "Copies an invoice to the books.",
    input: z.object({ ledger: z.string().optional(), currency: z.string().default("CHF") }),
    async run({ ledger, currency }, ctx) {
      const cents = await ctx.step("fetch invoice", async () => {
        if (ledger) await report(ledger, "fetch invoice");
        return 1_200;
      });
      return ctx.step("convert", () => cents * rate(currency));
    },
  });
}

export const syncInvoice = invoicing((currency) => {
  throw new FatalError(`No exchange rate for ${currency}`);
});
