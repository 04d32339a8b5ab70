import * as z from "zod";
import { dictionary, list, shortText, time, wellFormed } from "../wire/fields.ts";

/** Limits for each environment. They are low because the variables are sent with every execution. */
export const variableLimits = { count: 500, valueBytes: 64 * 1024, totalBytes: 256 * 1024 } as const;

export const variableName = shortText.regex(
  /^[A-Za-z_][A-Za-z0-9_]*$/,
  "A variable's name is letters, digits and underscores, and does not start with a digit.",
);

/** Only a plain variable has its `value`. Any other can be written but never read. */
export const variable = z.object({
  name: z.string(),
  updatedAt: time,
  plain: z.literal(true).optional(),
  value: z.string().optional(),
});
export type Variable = z.infer<typeof variable>;
export const variableList = z.object({ variables: z.array(variable) });

const value = wellFormed(z.string());

/** Sets all the given variables or none of them, and leaves the others alone. */
export const setVariablesBody = z.object({
  variables: dictionary(value, variableLimits.count, variableName),
  /** The names of the variables that are not secret. They can be read back, and are never masked. */
  plain: list(variableName, variableLimits.count).optional(),
});
