import { unpack } from "@stepwell/sdk/values";
import type { RunSeed } from "@stepwell/sdk/wire";
import type { Definition } from "./definitions.ts";
import { checkText } from "./options.ts";
import { parse } from "./schema.ts";

/** The run's input as its schema gives it back. A collecting debounce has a list of inputs, each checked alone. */
export async function parseInput({ authored, policy }: Definition, run: RunSeed): Promise<unknown> {
  const input = unpack(run.input);
  const schema = authored.input;
  if (!schema) return input;
  if (!policy.debounce?.collect || !Array.isArray(input)) return parse(schema, input, "input");
  return Promise.all(input.map((one) => parse(schema, one, "input")));
}

/** The results of the workflow's key functions, for one trigger's input. */
export async function computeKeys({ authored }: Definition, run: RunSeed): Promise<Record<string, string>> {
  const input = authored.input ? await parse(authored.input, unpack(run.input), "input") : unpack(run.input);
  const keys: Record<string, string> = {};
  for (const control of ["concurrency", "throttle", "debounce"] as const) {
    const keyOf = authored[control]?.key;
    if (!keyOf) continue;
    const key: unknown = await keyOf(input);
    if (typeof key !== "string" && typeof key !== "number") {
      throw new TypeError(`${control}.key returned ${key === null ? "null" : typeof key}. Return a string.`);
    }
    keys[control] = checkText(String(key), `The ${control} key`);
  }
  return keys;
}
