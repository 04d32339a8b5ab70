import { expect, test } from "vitest";
import { limits, oversize, pack } from "./index.ts";
import { MAX_PACKED_LENGTH } from "./size.ts";

const LIMIT = limits.valueBytes;
const refusal = (bytes: number) => `is ${bytes} bytes; the limit is ${LIMIT}`;

test.each([
  ["Uint8Array", (length: number) => new Uint8Array(length)],
  ["Buffer", Buffer.alloc],
])("a %s counts as its length", (_, make) => {
  expect(oversize(pack(make(LIMIT)))).toBeUndefined();
  for (const over of [1, 2, 3, 40 * LIMIT]) expect(() => pack(make(LIMIT + over))).toThrow(refusal(LIMIT + over));
});

test("bytes inside a value count as their length, beside the rest of its JSON and meta", () => {
  const holding = (length: number) => ({ a: Buffer.alloc(length), b: new Set([new Uint8Array(1_000)]) });
  const meta = '{"values":{"a":[["custom","Uint8Array"]],"b":["set",{"0":[["custom","Uint8Array"]]}]},"v":1}';
  const room = LIMIT - 1_000 - `{"a":,"b":[]}\n${meta}`.length;
  expect(oversize(pack(holding(room)))).toBeUndefined();
  expect(() => pack(holding(room + 1))).toThrow(refusal(LIMIT + 1));
  expect(() => pack(holding(3 * LIMIT))).toThrow(`at a alone, ${refusal(3 * LIMIT)}`);
});

test("text counts as its JSON in UTF-8, even if it looks like base64", () => {
  expect(() => pack("語".repeat(6_000_000))).toThrow(refusal(18_000_002));
  expect(() => pack("\n".repeat(9_000_000))).toThrow(refusal(18_000_002));
  expect(() => pack(["A".repeat(LIMIT), new Uint8Array(0)])).toThrow(/is 167772\d\d bytes/);
});

test("the value that grows most when it is packed still fits a frame", () => {
  const packed = pack(Array(440_000).fill(Buffer.alloc(1)));
  expect(packed.length).toBeGreaterThan(1.3 * LIMIT);
  expect(packed.length).toBeLessThan(MAX_PACKED_LENGTH);
});

test("a meta that the codec did not write earns no room", () => {
  const json = JSON.stringify({ a: "A".repeat(1.4 * LIMIT) });
  const bytes = [["custom", "Uint8Array"]];
  for (const values of [{ a: bytes, "\\a": bytes }, { missing: bytes }]) {
    expect(oversize(`${json}\n${JSON.stringify({ values })}`)).toBeGreaterThan(LIMIT);
  }
});
