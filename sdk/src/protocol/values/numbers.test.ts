import * as fc from "fast-check";
import { expect, test } from "vitest";
import { checkNumbers, findInexactNumber, limits, parseExact } from "./index.ts";

const seeded = { seed: 20261224, numRuns: 500 };
const ID = "1234567890123456789";

test.each([
  [ID, ""],
  ["-9007199254740993", ""],
  ["1152921504606846976", ""],
  ["1000000000000000000001", ""],
  [`1${"0".repeat(309)}`, ""],
  ["1e309", ""],
  ["-1.5E+0999", ""],
  [`${"9".repeat(300)}.5e9`, ""],
  [`{"a":[1,{"b":true},{"c":"x","d":\n${ID}}]}`, "a[2].d"],
  [`[[],{},"[,",false,${ID}]`, "[4]"],
  [`{"a\\\\":"\\\\\\":","\\u00e9":${ID}}`, "é"],
])("%.60s would change, at its path", (json, path) => {
  expect(findInexactNumber(json)?.path).toBe(path);
});

test.each([
  "9007199254740992",
  "1152921504606847000",
  "1000000000000000000000",
  "1e21",
  "1.7976931348623157e308",
  "1.15292150460684698e18",
  "0.1234567890123456789",
  "1e-999",
  `" ${ID}"`,
  `{"\\" ${ID}":"\\\\"}`,
])("%s passes", (json) => {
  expect(findInexactNumber(json)).toBeUndefined();
});

test("whatever JSON.stringify writes passes, and is parsed as usual", async () => {
  const large = fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n }).map(Number);
  await fc.assert(
    fc.property(fc.jsonValue(), large, fc.double({ noNaN: true }), (...value) => {
      const json = JSON.stringify(value);
      expect(findInexactNumber(json)).toBeUndefined();
      expect(parseExact(json)).toEqual(JSON.parse(json));
    }),
    seeded,
  );
});

test("an integer is found wherever it is, and is kept exact among anything else", async () => {
  await fc.assert(
    fc.property(fc.jsonValue(), fc.string(), fc.bigInt({ min: -(10n ** 20n), max: 10n ** 20n }), (other, key, id) => {
      const json = `[${JSON.stringify(other)},{${JSON.stringify(key)}:${id}}]`;
      const rounds = String(Number(id)) !== String(id);
      expect(findInexactNumber(json)?.path).toBe(rounds ? `[1].${key}` : undefined);
      expect(parseExact(json)).toEqual([JSON.parse(json)[0], { [key]: rounds ? id : Number(id) }]);
    }),
    seeded,
  );
});

test("the refusal gives the path, the change and the fix", () => {
  expect(() => checkNumbers(`{"id":${ID}}`, "The input")).toThrow(
    "The input has a number at id that JavaScript would read as 1234567890123456800. Put it in quotes.",
  );
  expect(() => checkNumbers("1e999", "The input")).toThrow("is a number that JavaScript would read as Infinity");
});

test("what no BigInt may hold is kept as text", () => {
  const longest = "7".repeat(limits.bigintDigits);
  expect(parseExact(`[-${longest},${longest}7,1e999]`)).toEqual([-BigInt(longest), `${longest}7`, "1e999"]);
});

test("exact parsing treats repeated keys, __proto__ and broken JSON as JSON.parse does", () => {
  expect(parseExact(`{"a":${ID},"a":"${ID}","b":1,"b":${ID}}`)).toEqual({ a: ID, b: BigInt(ID) });
  expect(Object.entries(parseExact(`{"__proto__":${ID}}`) as object)).toEqual([["__proto__", BigInt(ID)]]);
  expect(() => parseExact(`{ ${ID}:1}`)).toThrow(SyntaxError);
});

test("texts that would take quadratic time end", () => {
  const many = 200_000;
  const deep = `${"[".repeat(many)}${`${ID},`.repeat(many)}0${"]".repeat(many)}`;
  expect(findInexactNumber(deep)?.path).toHaveLength(limits.nameLength);
  expect(parseExact(deep)).toHaveLength(1);
  expect(findInexactNumber(`[0.${"1".repeat(20 * many)},"${'\\\\\\"'.repeat(5 * many)}",1e100]`)).toBeUndefined();
});
