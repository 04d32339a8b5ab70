import { getOwn, isRecord, nearestName, overLimit } from "@stepwell/sdk/values";
import { Refusal } from "@stepwell/sdk/wire";
import * as z from "zod";
import { $ZodCheckMaxLength } from "zod/v4/core";

const SHOWN_ISSUES = 5;

/** Parses `value`, or refuses it with the path and the cause of its first few problems. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const tooLong = findLongList(schema, value);
  if (tooLong)
    throw new Refusal("invalid_request", `${what} is not valid. ${tooLong.path.join(".")}: ${tooLong.message}`);
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, SHOWN_ISSUES).map(({ path, message }) => {
    const sentence = message.slice(0, 300).replace(/(?<![.?])$/, ".");
    return path.length > 0 ? `${path.join(".")}: ${sentence}` : sentence;
  });
  throw new Refusal("invalid_request", `${what} is not valid. ${problems.join(" ")}`);
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (input === undefined) return "It is required.";
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    const types = issue.errors.flat().map((problem) => problem.code === "invalid_type" && problem.expected);
    return types.every(Boolean) ? `Expected ${types.join(" or ")}.` : undefined;
  }
  if (issue.code === "unrecognized_keys" && issue.keys.length === 1 && issue.inst instanceof z.ZodObject) {
    const [key = ""] = issue.keys;
    const nearest = nearestName(key, Object.keys(issue.inst.shape));
    return nearest && `Unrecognized key: "${key}". Did you mean "${nearest}"?`;
  }
  if (issue.code !== "too_big") return undefined;
  const limit = Number(issue.maximum);
  if (typeof input === "string") return overLimit("The text", input.length, limit, "characters");
  return typeof input === "number" ? `It is ${input}; the limit is ${limit}.` : undefined;
}

/** Zod checks every item of a list before its length, and ten million bad items would take gigabytes to report. */
function findLongList(schema: z.core.$ZodType, value: unknown): { path: PropertyKey[]; message: string } | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (schema instanceof z.ZodOptional) return findLongList(schema.unwrap(), value);
  if (schema instanceof z.ZodUnion) return schema.options.map((option) => findLongList(option, value)).find(Boolean);
  let parts: Array<[PropertyKey, z.core.$ZodType, unknown]> = [];
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    const max = schema.def.checks?.find((check) => check instanceof $ZodCheckMaxLength)?._zod.def.maximum;
    if (max !== undefined && value.length > max) {
      return { path: [], message: overLimit("The list", value.length, max, "items") };
    }
    parts = value.map((item, index) => [index, schema.element, item]);
  } else if (schema instanceof z.ZodObject && isRecord(value)) {
    parts = Object.keys(schema.shape).map((key) => [key, schema.shape[key], getOwn(value, key)]);
  }
  for (const [key, part, item] of parts) {
    const found = findLongList(part, item);
    if (found) return { ...found, path: [key, ...found.path] };
  }
  return undefined;
}
