import * as z from "zod";
import { json, name, slug, time } from "../wire/fields.ts";
import { errorStatus } from "../wire/refusal.ts";

export const errorBody = z.object({ error: z.enum(Object.keys(errorStatus)), message: z.string() });

/** The response of a route that returns no data. */
export const done = z.object({ ok: z.literal(true) });

export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(1_000).default(50),
  cursor: name.optional(),
});

/** `time` is the server's clock, which signed requests must be within five minutes of. */
export const health = z.object({ status: z.literal("ok"), time });

export const auditEntry = z.object({
  id: z.number(),
  at: time,
  tenant: z.string().nullable(),
  environment: z.string().nullable(),
  /** `operator`, `system`, or `key:<id>`. */
  actor: z.string(),
  /** Such as `key.revoke` or `deployment.promote`. */
  action: z.string(),
  target: z.string(),
  detail: json,
  requestId: z.string().nullable(),
});
export type AuditEntry = z.infer<typeof auditEntry>;
export const auditPage = z.object({ entries: z.array(auditEntry), nextCursor: z.string().nullable() });
export const auditQuery = pageQuery.extend({ action: name.optional() });
export const operatorAuditQuery = auditQuery.extend({ tenant: slug.optional() });
