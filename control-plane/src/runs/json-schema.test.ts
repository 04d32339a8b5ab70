import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { Pattern } from "./bounded-regex.ts";
import { findViolation, pathText } from "./json-schema.ts";

function verdict(schema: z.ZodType | object, value: unknown) {
  const json = schema instanceof z.ZodType ? z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) : schema;
  const violation = findViolation(json, value);
  return violation && `${pathText("input", violation.path)} ${violation.message}`;
}

const tree: z.ZodType = z.object({
  name: z.string(),
  get children() {
    return z.array(tree).optional();
  },
});

test.each<[z.ZodType, unknown, string]>([
  [z.object({ orderId: z.string() }), {}, "input.orderId is required"],
  [z.object({ constructor: z.string() }), {}, "input.constructor is required"],
  [
    z.object({ items: z.array(z.object({ qty: z.int() })) }),
    { items: [{ qty: 1 }, { qty: 1.5 }] },
    "input.items[1].qty must be of type integer, not number",
  ],
  [z.strictObject({}), JSON.parse('{"__proto__":1}'), "input.__proto__ is not allowed"],
  [z.number().positive(), 0, "input must be more than 0, not 0"],
  [z.string().min(3), "ab", "input must have at least 3 characters, not 2"],
  [z.enum(["a", "b"]), "c", 'input must be "a" or "b"'],
  [z.email(), "nobody", "input must have the format email"],
  [z.uuid(), "123", "input must have the format uuid"],
  [z.iso.datetime(), "2030-02-30T00:00:00Z", "input must have the format date-time"],
  [z.string().regex(/^ord_\d+$/), "ord_", "input must match ^ord_\\d+$"],
  [z.tuple([z.string(), z.number()]), ["a", "b"], "input[1] must be of type number, not string"],
  [
    z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]),
    {},
    "input fits none of its options: it.a is required, or it.b is required",
  ],
  [tree, { name: "a", children: [{ name: 1 }] }, "input.children[0].name must be of type string, not number"],
])("a bad input is named by its path: case %#", (schema, value, expected) => {
  expect(verdict(schema, value)).toBe(expected);
});

test.each<[z.ZodType, unknown]>([
  [
    z.object({ at: z.date(), n: z.bigint(), bytes: z.instanceof(Uint8Array) }),
    { at: new Date(), n: 1n, bytes: new Uint8Array(1) },
  ],
  [z.object({ addLogFields: z.string().optional() }), { addLogFields: undefined }],
  [z.array(z.string().optional()), ["a", undefined]],
  [z.record(z.string(), z.number().optional()), { a: undefined }],
  [z.object({ n: z.number().default(1) }), {}],
  [z.union([z.nan(), z.number()]), Number.NaN],
  [z.tuple([z.literal([1, undefined])]), [undefined]],
  [z.string().regex(/^.$/u), "😀"],
  [z.string().regex(/^\p{L}+$/u), "été"],
  [z.url(), "http://[::1]/a b"],
  [z.email(), "a.b+c@example.co"],
  [z.number().multipleOf(0.1), 0.3],
])("what the real schema accepts is never refused: case %#", (schema, value) => {
  expect(schema.safeParse(value).success).toBe(true);
  expect(verdict(schema, value)).toBeUndefined();
});

test("a part marked as lenient takes anything", () => {
  const schema = { type: "object", required: ["n"], properties: { n: { type: "number", "x-lenient": true } } };
  expect([verdict(schema, { n: "5" }), verdict(schema, {})]).toEqual([undefined, undefined]);
});

describe("a schema cannot hang the server", () => {
  const fanOut = Object.fromEntries(
    Array.from({ length: 60 }, (_, n) => [
      `d${n}`,
      { allOf: [{ $ref: `#/$defs/d${n + 1}` }, { $ref: `#/$defs/d${n + 1}` }] },
    ]),
  );

  test.each<[string, object, unknown]>([
    ["a reference to itself", { $ref: "#" }, 1],
    ["references that double at each level", { $ref: "#/$defs/d0", $defs: fanOut }, 1],
    ["a billion repeats of nothing", { pattern: "^(?:(?:){999999999}){999999999}$" }, "a"],
    ["a backreference", { pattern: "^(a*)*\\1b$" }, "a".repeat(100)],
    ["a pattern that is not one", { pattern: "(" }, "a"],
    ["keywords of the wrong type", { type: 5, required: "a", properties: [], enum: {}, anyOf: null }, {}],
  ])("%s is left to the runner", (_, schema, value) => {
    expect(verdict(schema, value)).toBeUndefined();
  });

  test("a pattern that backtracks without end is still decided", () => {
    expect(verdict({ pattern: "^(a+)+$" }, `${"a".repeat(100)}!`)).toBe("input must match ^(a+)+$");
  });
});

test("a pattern refuses exactly what the built-in engine does", async () => {
  const { expression } = fc.letrec<{ expression: string }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("a", "b", ".", "[^a]", "\\d", "\\s", "^", "$", "\\b", "\\B", "[]", "\\x61"),
      fc.array(tie("expression"), { maxLength: 3 }).map((parts) => parts.join("")),
      fc.tuple(tie("expression"), tie("expression")).map(([a, b]) => `(${a}|${b})`),
      fc
        .tuple(tie("expression"), fc.constantFrom("*", "+", "?", "{2}", "{1,2}", "*?"))
        .map(([a, times]) => `(?:${a})${times}`),
      fc.tuple(fc.constantFrom("=", "!", "<=", "<!"), tie("expression")).map(([kind, a]) => `(?${kind}${a})`),
    ),
  }));
  const text = fc.string({ unit: fc.constantFrom("a", "b", "1", " ", "\n"), maxLength: 6 });
  const property = fc.property(expression, text, (source, sample) => {
    expect(new Pattern(source).certainlyRejects(sample, { left: 1e6 })).toBe(!new RegExp(source).test(sample));
  });
  await fc.assert(property, { seed: 1, numRuns: 3_000 });
});
