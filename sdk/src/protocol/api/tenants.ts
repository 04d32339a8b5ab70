import * as z from "zod";
import { count, duration, positive, slug, time } from "../wire/fields.ts";

/** The status of a tenant or environment. `deleting` lasts until the data is gone; only then can the name be reused. */
export const standing = z.enum(["active", "suspended", "deleting"]);
export type Standing = z.infer<typeof standing>;

/** What a tenant may use, over all its environments. */
export const quotas = z.object({
  triggersPerSecond: z.number().min(0.001),
  /** How many runs may execute at once on one runner. The rest queue. */
  executingRuns: positive,
  storedBytes: positive,
});
export type Quotas = z.infer<typeof quotas>;

export const DEFAULT_QUOTAS: Quotas = { triggersPerSecond: 10_000, executingRuns: 1_000, storedBytes: 100 * 2 ** 30 };

export const environment = z.object({
  tenant: z.string(),
  name: z.string(),
  status: standing,
  currentVersion: z.string().nullable(),
  /** How long ended runs are kept. */
  retentionMs: count,
  createdAt: time,
});
export type Environment = z.infer<typeof environment>;
export const environmentList = z.object({ environments: z.array(environment) });

/** An environment as its own keys see it. */
export const ownEnvironment = environment.extend({ quotas, fleet: z.string() });
export type OwnEnvironment = z.infer<typeof ownEnvironment>;

export const tenant = z.object({
  name: z.string(),
  status: standing,
  quotas,
  /** `shared`, or the id of its dedicated fleet. */
  fleet: z.string(),
  environments: z.array(z.string()),
  createdAt: time,
});
export type Tenant = z.infer<typeof tenant>;
export const tenantPage = z.object({ tenants: z.array(tenant), nextCursor: z.string().nullable() });

/** The answer to making a tenant or an environment. The admin key and the secret are shown this once. */
export const credentials = z.object({
  tenant: z.string(),
  environment: z.string(),
  key: z.string(),
  signingSecret: z.string(),
});
export type Credentials = z.infer<typeof credentials>;

export const createTenantBody = z.object({ name: slug });
export const createEnvironmentBody = z.object({ name: slug });

export const updateTenantBody = z.strictObject({
  suspended: z.boolean().optional(),
  /** `null` restores a default. */
  quotas: z
    .strictObject({
      triggersPerSecond: quotas.shape.triggersPerSecond.nullish(),
      executingRuns: quotas.shape.executingRuns.nullish(),
      storedBytes: quotas.shape.storedBytes.nullish(),
    })
    .optional(),
  /** A fleet's id, or `shared`. */
  fleet: slug.optional(),
});
export type UpdateTenantBody = z.input<typeof updateTenantBody>;

export const suspendEnvironmentBody = z.strictObject({ suspended: z.boolean() });
export const updateEnvironmentBody = z.strictObject({ retention: duration });

/** `overlap` is how long the old secret stays good: 24 hours by default. */
export const rotateSecretBody = z.strictObject({ overlap: duration.optional() });
export const rotatedSecret = z.object({ signingSecret: z.string(), previousExpiresAt: time });
export type RotatedSecret = z.infer<typeof rotatedSecret>;
