import { type Packed, unpack } from "@stepwell/sdk/values";
import { checkText } from "../options/throw-on-invalid.ts";
import type { Definition } from "./definitions.ts";
import { parseOrThrow } from "./validation.ts";

/** The workflow's concurrency, throttle and debounce keys, for one trigger's input. */
export async function computeFlowControlKeys(
  { authored }: Definition,
  packedInput: Packed,
): Promise<Record<string, string>> {
  const input = authored.input ? await parseOrThrow(authored.input, unpack(packedInput), "input") : unpack(packedInput);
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
