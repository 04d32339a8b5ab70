import { overLimit } from "@stepwell/sdk/values";
import { Refusal } from "@stepwell/sdk/wire";
import type * as z from "zod";

const SHOWN_ISSUES = 5;

/** Parses `value`, or refuses it with the path and the cause of its first few faults. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, SHOWN_ISSUES).map(({ path, message }) => {
    const sentence = message.slice(0, 300).replace(/\.?$/, ".");
    return path.length > 0 ? `${path.join(".")}: ${sentence}` : sentence;
  });
  throw new Refusal("invalid_request", `${what} is not valid. ${faults.join(" ")}`);
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (input === undefined) return "It is required.";
  if (issue.code !== "too_big") return undefined;
  const limit = Number(issue.maximum);
  if (typeof input === "string") return overLimit("The text", input.length, limit, "characters");
  return typeof input === "number" ? `It is ${input}; the limit is ${limit}.` : undefined;
}
