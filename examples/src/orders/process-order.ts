import { workflow } from "@stepwell/sdk";
import * as z from "zod";
import { type Payment, pay, priceOf, reservations, shipments } from "./shop.ts";

const APPROVAL_FROM_CENTS = 100_000;

/** Whatever goes wrong, and whenever it is cancelled, the money goes back and the stock is released. */
export const processOrder = workflow({
  id: "process-order",
  description: "Reserves, charges and ships an order",
  input: z.object({
    orderId: z.string().min(1),
    items: z
      .array(z.object({ sku: z.string(), quantity: z.number().int().positive() }))
      .min(1)
      .default([{ sku: "coffee", quantity: 1 }]),
    card: z.enum(["good", "flaky", "declined"]).default("good"),
  }),

  async run({ orderId, items, card }, ctx) {
    const amountCents = await ctx.step("price", () => items.reduce((sum, item) => sum + priceOf(item), 0));

    await ctx.step("reserve", { compensate: () => reservations.delete(orderId) }, () =>
      reservations.put(orderId, items),
    );

    const payment = await ctx.step<Payment>(
      "charge",
      { compensate: (paid, undo) => pay("good", { orderId, amountCents: -paid.amountCents }, undo) },
      (step) => pay(card, { orderId, amountCents }, step),
    );
    ctx.log.info("Paid", { orderId, amountCents });

    if (amountCents >= APPROVAL_FROM_CENTS) {
      // For up to three days the run is a few stored rows, and no process.
      const approval = await ctx.waitForEvent("order.approved", { match: { orderId }, timeout: "3d" });
      if (approval === null) throw new Error(`Nobody approved order ${orderId} within three days.`);
    }

    await ctx.sleep("packing", "1s");
    const trackingCode = `SW-${ctx.randomUUID().slice(0, 8).toUpperCase()}`;
    await ctx.step("ship", () => shipments.put(orderId, { orderId, trackingCode }));
    return { orderId, amountCents, paymentId: payment.id, trackingCode };
  },
});
