import { FatalError, type StepContext } from "@stepwell/sdk";
import { Table } from "../store.ts";

const PRICES_CENTS: ReadonlyMap<string, number> = new Map([
  ["coffee", 1_450],
  ["mug", 1_200],
  ["grinder", 18_900],
  ["espresso-machine", 124_900],
]);

export interface Item {
  sku: string;
  quantity: number;
}

/** A refund is a payment of a negative amount. */
export interface Payment {
  id: string;
  orderId: string;
  amountCents: number;
  at: number;
}

export const payments = new Table<Payment>("payments");
export const reservations = new Table<Item[]>("reservations");
export const shipments = new Table<{ orderId: string; trackingCode: string }>("shipments");

export function priceOf({ sku, quantity }: Item): number {
  const cents = PRICES_CENTS.get(sku);
  // No retry can help, so the step ends at once.
  if (cents === undefined)
    throw new FatalError(`There is no "${sku}". We sell ${[...PRICES_CENTS.keys()].join(", ")}.`);
  return cents * quantity;
}

/** Like a real gateway, it has test cards, and takes one payment for one idempotency key however often it is asked. */
export function pay(
  card: "good" | "flaky" | "declined",
  payment: Pick<Payment, "orderId" | "amountCents">,
  { attempt, idempotencyKey }: StepContext,
): Promise<Payment> {
  if (card === "declined") throw new FatalError("The card was declined.");
  if (card === "flaky" && attempt === 1) throw new Error("The payment gateway timed out.");
  return payments.put(idempotencyKey, { id: `pay_${idempotencyKey.slice(0, 10)}`, ...payment, at: Date.now() });
}
