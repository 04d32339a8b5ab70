import * as z from "zod";
import type { ValueMeta } from "../values/annotations.ts";
import { tryParseDuration } from "../values/duration.ts";
import { isRecord, type Json } from "../values/json.ts";
import { limits, overLimit } from "../values/limits.ts";

function lengthOf(input: unknown): number {
  return typeof input === "string" || Array.isArray(input) ? input.length : 0;
}

/** Refuses NUL and unpaired surrogates, which databases and URLs cannot carry. */
export function wellFormed(schema: z.ZodString): z.ZodString {
  return schema.refine((text) => !/[\0\p{Surrogate}]/u.test(text), "It is not well-formed text.");
}

/** Text of at most 256 characters, which may be empty. */
export const shortText = z.string().max(limits.nameLength, {
  error: ({ input }) => overLimit("The text", lengthOf(input), limits.nameLength, "characters"),
});

/** An id, name or key. */
export const name = wellFormed(shortText.min(1));

/** A run id is a segment of a URL path, where `.` and `..` vanish and some words are routes. */
export const runId = name.refine(
  (id) => ![".", "..", "subscribe", "batch"].includes(id),
  "This word cannot be a run id. Choose another.",
);

/** A tenant or an environment. */
export const slug = z
  .string()
  .regex(/^[a-z0-9][a-z0-9_-]{0,62}$/, "Use 1 to 63 lower-case letters, digits, hyphens and underscores.");

/** Epoch milliseconds. */
export const time = z.number().int();

export const count = z.number().int().nonnegative();
export const positive = z.number().int().positive();

/** Parses milliseconds, or text such as `"30s"`, to milliseconds. */
export const duration = z.union([z.number(), z.string()]).transform((value, context): number => {
  const ms = tryParseDuration(value);
  if (ms === undefined) context.addIssue('Use milliseconds, or text such as "500ms", "30s", "1.5h" or "7 days".');
  return ms ?? 0;
});

/** The JSON of a value. The codec checks it; a schema would walk it a second time. */
export const json = z.custom<Json>().meta({ description: "Any JSON" });

export const valueMeta = z
  .custom<ValueMeta>()
  .meta({ type: "object", description: "superjson's `meta` for the value" });

/** An object of `value`s under any keys. `z.record` would drop a key named `__proto__`. */
export function dictionary<T>(
  value: z.ZodType<T>,
  maxKeys: number,
  key: z.ZodType<string> = name,
): z.ZodType<Record<string, T>, Record<string, T>> {
  return z
    .custom<Record<string, T>>(isRecord, "Expected an object.")
    .superRefine((record, context) => {
      const entries = Object.entries(record);
      if (entries.length > maxKeys) return context.addIssue(overLimit("The object", entries.length, maxKeys, "keys"));
      for (const [field, item] of entries) {
        const [issue] = (key.safeParse(field).error ?? value.safeParse(item).error)?.issues ?? [];
        if (issue)
          context.addIssue({ code: "custom", message: issue.message, path: [field.slice(0, 64), ...issue.path] });
      }
    })
    .meta({ type: "object" });
}

export function list<T extends z.ZodType>(item: T, max: number): z.ZodArray<T> {
  return z.array(item).max(max, { error: ({ input }) => overLimit("The list", lengthOf(input), max, "items") });
}

export const labels = dictionary(wellFormed(shortText), limits.labels);
export const tags = list(name, limits.tags);
export const match = dictionary(json, 32);

/** An environment, as the credential names it. Every actor's name starts with it. */
export const scope = z.object({ tenant: slug, environment: slug });
export type Scope = z.infer<typeof scope>;
