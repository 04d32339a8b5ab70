import * as z from "zod";
import { duration, labels, list, name, time } from "../wire/fields.ts";

/** Each role includes the rights of the roles before it. */
export const role = z.enum(["read", "trigger", "admin"]);
export type Role = z.infer<typeof role>;

export const apiKey = z.object({
  /** The key itself starts with `sw_<id>_`. */
  id: z.string(),
  name: z.string(),
  role,
  createdAt: time,
  expiresAt: time.nullable(),
  /** To the minute. */
  lastUsedAt: time.nullable(),
  revokedAt: time.nullable(),
});
export type ApiKey = z.infer<typeof apiKey>;
export const keyList = z.object({ keys: z.array(apiKey) });

// Bodies that grant access are strict: a misspelt limit must not pass for no limit.
export const createKeyBody = z.strictObject({ name: name.optional(), role, ttl: duration.optional() });
export type CreateKeyBody = z.input<typeof createKeyBody>;

/** `key` is shown this once. */
export const createdKey = apiKey.extend({ key: z.string() });
export type CreatedKey = z.infer<typeof createdKey>;

export const ability = z.enum(["read", "trigger", "signal", "cancel"]);
export type Ability = z.infer<typeof ability>;

/** What an access token may do, and to which runs. The limits all apply together. */
export const tokenGrant = z.object({
  can: list(ability, 4).min(1),
  runs: list(name, 100).optional(),
  workflows: list(name, 100).optional(),
  labels: labels.optional(),
});
export type TokenGrant = z.infer<typeof tokenGrant>;

export const createTokenBody = z.strictObject({ ...tokenGrant.shape, ttl: duration.optional() });
export type CreateTokenBody = z.input<typeof createTokenBody>;
export const createdToken = z.object({ token: z.string(), expiresAt: time });
export type CreatedToken = z.infer<typeof createdToken>;

const member = { tenant: z.string(), environment: z.string(), keyId: z.string() };

/** Who a credential says the caller is. */
export const identity = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("operator") }),
  z.object({
    kind: z.literal("key"),
    ...member,
    keyName: z.string(),
    role,
    /** The engine runs in this browser, where there is no sign-in. */
    home: z.literal("browser").optional(),
  }),
  z.object({ kind: z.literal("token"), ...member, ...tokenGrant.shape, expiresAt: time }),
]);
export type Identity = z.infer<typeof identity>;

/** A request that changes something and is authenticated by the console's cookie must carry this header, as `1`. */
export const CSRF_HEADER = "stepwell-csrf";
