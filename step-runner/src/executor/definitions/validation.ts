import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type Packed, unpack } from "@stepwell/sdk/values";
import type { Definition } from "./definitions.ts";

export type Validation = { value: unknown; problem?: undefined } | { problem: string };

/** The value as the schema gives it back, or its first problems, each with its path. */
export async function validate(schema: StandardSchemaV1, value: unknown): Promise<Validation> {
  const result = await schema["~standard"].validate(value);
  if (!result.issues) return { value: result.value };
  const problems = result.issues.slice(0, 5).map(({ path = [], message }) => {
    const keys = path.map((segment) => String(typeof segment === "object" ? segment.key : segment));
    return keys.length > 0 ? `${keys.join(".")}: ${message}` : message;
  });
  return { problem: problems.join("; ") };
}

/** The value as the schema gives it back. Throws a `ValidationError`. */
export async function parseOrThrow(
  schema: StandardSchemaV1,
  value: unknown,
  what: "input" | "output",
): Promise<unknown> {
  const validation = await validate(schema, value);
  if (validation.problem === undefined) return validation.value;
  const error = new Error(`The ${what} does not fit the workflow's schema. ${validation.problem}`);
  throw Object.assign(error, { name: "ValidationError", code: `invalid_${what}`, stack: undefined });
}

/** The run's input as its schema gives it back. A collecting debounce has a list of inputs, each checked alone. */
export async function parseInput({ authored, policy }: Definition, packedInput: Packed): Promise<unknown> {
  const input = unpack(packedInput);
  const schema = authored.input;
  if (!schema) return input;
  if (!policy.debounce?.collect || !Array.isArray(input)) return parseOrThrow(schema, input, "input");
  return Promise.all(input.map((one) => parseOrThrow(schema, one, "input")));
}
