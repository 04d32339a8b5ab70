import { workflow } from "@stepwell/sdk";
import { customer, customers } from "./customers.ts";

/**
 * Each `customer.changed` event asks for a sync. A burst of changes to one customer becomes one run with the last of
 * them, one customer's runs never overlap, and all customers together stay under the other system's rate limit.
 */
export const syncCustomer = workflow({
  id: "sync-customer",
  description: "Stores a customer's latest details",
  input: customer,
  on: { event: "customer.changed" },
  debounce: { period: "2s", maxWait: "1m", key: ({ email }) => email },
  concurrency: { limit: 1, key: ({ email }) => email },
  throttle: { limit: 100, period: "1m" },
  retry: { maxAttempts: 8, maxDelay: "10m" },

  run: (details, ctx) => ctx.step("store", () => customers.put(details.email, details)),
});
