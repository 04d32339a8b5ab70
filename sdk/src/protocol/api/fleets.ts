import * as z from "zod";
import { count, list, name, shortText, slug, time } from "../wire/fields.ts";

/** The id of the home's own runners, which serve every tenant that has no dedicated fleet. */
export const SHARED_FLEET = "shared";

const runnerUrl = z
  .url({ protocol: /^https?$/, error: "Use an http or https URL, such as http://runner-1:8080." })
  .max(2048)
  .refine((url) => !/[@?#]/.test(url), "A runner's URL has no user, password, query or fragment.");

/** A runner with no `machines` takes work that names none. */
const runners = list(z.strictObject({ url: runnerUrl, machines: list(name, 32).optional() }), 256).min(1);
const secret = shortText.min(16, "Use a secret of at least 16 characters, or leave it out to have one made.");

/** Where a fleet's work is sent: to HTTP runners, or to a binding of the Cloudflare Worker. */
export const fleetTarget = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("http"), runners }),
  z.object({ kind: z.enum(["containers", "service"]), binding: name }),
]);
export type FleetTarget = z.infer<typeof fleetTarget>;

export const createFleetBody = z.object({ id: slug, target: fleetTarget, secret: secret.optional() });
export type CreateFleetBody = z.input<typeof createFleetBody>;
export const updateFleetBody = z.strictObject({ target: fleetTarget.optional(), secret: secret.optional() });

export const runnerHealth = z.object({
  /** The runner's URL, or its name in the home. */
  runner: z.string(),
  status: z.enum(["up", "draining", "down"]),
  executing: count.optional(),
  queued: count.optional(),
  capacity: count.optional(),
  /** The wall that isolates its tenant processes. */
  wall: z.string().optional(),
  /** The only version that a runner with fixed code can run. */
  version: z.string().optional(),
  /** Why the runner is down. */
  reason: z.string().optional(),
});
export type RunnerHealth = z.infer<typeof runnerHealth>;

export const fleet = z.object({
  id: z.string(),
  /** `null` for the shared fleet, as is `createdAt`. */
  target: fleetTarget.nullable(),
  /** The tenants that the fleet is dedicated to. */
  tenants: z.array(z.string()),
  createdAt: time.nullable(),
});
export type FleetInfo = z.infer<typeof fleet>;
export const fleetList = z.object({ fleets: z.array(fleet) });
export const fleetDetail = fleet.extend({ health: z.array(runnerHealth) });
export type FleetDetail = z.infer<typeof fleetDetail>;

/** `secret` is the runners' `STEPWELL_RUNNER_SECRET`, shown this once. */
export const createdFleet = fleet.extend({ secret: z.string() });
export type CreatedFleet = z.infer<typeof createdFleet>;
