import { expect, test } from "vitest";
import * as z from "zod";
import { payloadMatching, sampleOf } from "./sample.ts";

const tree = z.object({
  name: z.string(),
  get children() {
    return z.array(tree);
  },
});

test.each([
  z.object({ email: z.email(), id: z.uuid(), at: z.iso.datetime(), site: z.url(), code: z.string().min(3) }),
  z.object({ count: z.int().positive(), any: z.int(), debt: z.number().max(-5), size: z.enum(["s", "m"]) }),
  z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("a"), on: z.boolean() }),
    z.object({ kind: z.literal("b") }),
  ]),
  z.object({ pair: z.tuple([z.string(), z.number()]), two: z.array(z.number()).min(2), maybe: z.string().nullable() }),
  z.intersection(z.object({ a: z.string() }), z.object({ b: z.number() })),
  tree,
])("the form's input passes the schema it was made from (%#)", (schema) => {
  expect(schema.safeParse(sampleOf(z.toJSONSchema(schema, { io: "input" }) as any)).error).toBeUndefined();
});

test("a payload for a wait is nested as its match says, whatever the keys are", () => {
  const payload = payloadMatching({ "order.id": 7, "order.paid": true, "__proto__.x": 1 });
  expect(JSON.stringify(payload)).toBe('{"order":{"id":7,"paid":true},"__proto__":{"x":1}}');
  expect({}).not.toHaveProperty("x");
});
