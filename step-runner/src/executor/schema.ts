import type { StandardSchemaV1 } from "@standard-schema/spec";

export type Checked = { value: unknown; problem?: undefined } | { problem: string };

/** The value as the schema gives it back, or its first problems, each with its path. */
export async function check(schema: StandardSchemaV1, value: unknown): Promise<Checked> {
  const result = await schema["~standard"].validate(value);
  if (!result.issues) return { value: result.value };
  const problems = result.issues.slice(0, 5).map(({ path = [], message }) => {
    const keys = path.map((segment) => String(typeof segment === "object" ? segment.key : segment));
    return keys.length > 0 ? `${keys.join(".")}: ${message}` : message;
  });
  return { problem: problems.join("; ") };
}

/** The value as the schema gives it back. Throws a `ValidationError`. */
export async function parse(schema: StandardSchemaV1, value: unknown, what: "input" | "output"): Promise<unknown> {
  const checked = await check(schema, value);
  if (checked.problem === undefined) return checked.value;
  const error = new Error(`The ${what} does not fit the workflow's schema. ${checked.problem}`);
  throw Object.assign(error, { name: "ValidationError", code: `invalid_${what}`, stack: undefined });
}
