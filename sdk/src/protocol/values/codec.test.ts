import { runInNewContext } from "node:vm";
import * as fc from "fast-check";
import SuperJSON from "superjson";
import { describe, expect, test, vi } from "vitest";
import {
  byteLength,
  decode,
  encode,
  fromBase64,
  limits,
  pack,
  splitText,
  toBase64,
  unpack,
  ValueError,
} from "./index.ts";

const seeded = { seed: 20261221, numRuns: 300 };

const values = (key: fc.Arbitrary<string>) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        fc.constantFrom(null, undefined, Number.NaN, -0, Number.POSITIVE_INFINITY, true),
        fc.double(),
        fc.string({ unit: "binary" }),
        fc.bigInt(),
        fc.date({ noInvalidDate: true }),
        fc.uint8Array(),
        fc.webUrl().map((url) => new URL(url)),
      ),
      fc.array(tie("value"), { maxLength: 4 }),
      fc.array(tie("value"), { maxLength: 3 }).map((items) => new Set(items)),
      fc.array(fc.tuple(fc.string(), tie("value")), { maxLength: 3 }).map((pairs) => new Map(pairs)),
      fc.array(fc.tuple(key, tie("value")), { maxLength: 4 }).map((pairs) => Object.fromEntries(pairs)),
    ),
  })).value;

describe("the value codec", () => {
  test("gives back every supported value", async () => {
    const key = fc.oneof(fc.string(), fc.constantFrom("__proto__", "prototype", "a.b", "a\\.b", "", "toJSON"));
    await fc.assert(
      fc.property(values(key), (value) => {
        expect(unpack(pack(value))).toEqual(value);
      }),
      seeded,
    );
  });

  test("writes meta that superjson reads, and reads the meta it writes", async () => {
    const superjson = new SuperJSON();
    superjson.registerCustom<Uint8Array, string>(
      { isApplicable: (value) => value instanceof Uint8Array, serialize: toBase64, deserialize: fromBase64 },
      "Uint8Array",
    );
    await fc.assert(
      fc.property(values(fc.constantFrom("a", "b.c", "d\\", "0")), (inner) => {
        const value = { inner };
        expect(superjson.deserialize(encode(value) as any)).toEqual(value);
        expect(decode(JSON.parse(superjson.stringify(value)))).toEqual(value);
      }),
      seeded,
    );
  });

  test("leaves plain JSON as it is, with no meta", () => {
    expect(encode({ a: [1, "x", null] })).toEqual({ json: { a: [1, "x", null] } });
  });

  test("treats __proto__ and constructor as text", () => {
    const value = Object.fromEntries([
      ["__proto__", { polluted: new Date(0) }],
      ["constructor", new Set([1])],
    ]);
    expect(Object.entries(unpack(pack(value)) as object)).toEqual(Object.entries(value));
    expect(() => decode({ json: {}, meta: { values: { "__proto__.polluted": ["undefined"] } } })).toThrow(ValueError);
    expect("polluted" in {}).toBe(false);
  });

  test("keeps an error's name, cause and own fields", () => {
    const error = Object.assign(new Error("declined", { cause: new TypeError("inner") }), {
      name: "CardError",
      at: new Date(5),
    });
    const copy = unpack(pack(error)) as typeof error;
    expect(copy).toBeInstanceOf(Error);
    expect(copy).toMatchObject({ name: "CardError", message: "declined", at: new Date(5), stack: error.stack });
    expect(copy.cause).toMatchObject({ name: "TypeError", message: "inner" });
  });

  test("gives a Buffer back as one, with memory of its own, and a Uint8Array as that", () => {
    const value = { buffer: Buffer.from("hi"), inside: new Set([Buffer.alloc(0)]), bytes: new Uint8Array([1]) };
    const copy = unpack(pack(value)) as typeof value;
    expect(copy).toStrictEqual(value);
    expect(copy.buffer.toString("base64")).toBe("aGk=");
    expect(copy.buffer.buffer.byteLength).toBe(2);
  });

  test("stores only the bytes that a view shows", () => {
    expect(unpack(pack(new Uint8Array([1, 2, 3]).subarray(1, 2)))).toStrictEqual(new Uint8Array([2]));
  });

  test("marks a Buffer so that superjson reads a Uint8Array", () => {
    const superjson = new SuperJSON();
    superjson.registerCustom<Uint8Array, string>(
      { isApplicable: (value) => value instanceof Uint8Array, serialize: toBase64, deserialize: fromBase64 },
      "Uint8Array",
    );
    expect(superjson.deserialize(encode([Buffer.from([7])]) as any)).toStrictEqual([new Uint8Array([7])]);
  });

  test("where there is no Buffer gives a Uint8Array, which is packed as a Buffer again", () => {
    const packed = pack([Buffer.from([7]), new Uint8Array([8])]);
    vi.stubGlobal("Buffer", undefined);
    let copy: unknown;
    let again: string;
    try {
      copy = unpack(packed);
      again = pack(copy);
    } finally {
      vi.unstubAllGlobals();
    }
    expect(copy).toStrictEqual([new Uint8Array([7]), new Uint8Array([8])]);
    expect(again).toBe(packed);
  });

  test("takes values of another realm, and nothing that only claims their kind", () => {
    const source = "({ at: new Date(5), map: new Map([[1, new Set([2n])]]), bytes: new Uint8Array([3]), list: [{}] })";
    expect(unpack(pack(runInNewContext(source)))).toStrictEqual({
      at: new Date(5),
      map: new Map([[1, new Set([2n])]]),
      bytes: new Uint8Array([3]),
      list: [{}],
    });
    expect(() => pack(runInNewContext('new (class Fake { [Symbol.toStringTag] = "Map" })()'))).toThrow("of Fake");
    expect(() => pack(runInNewContext("new Int8Array(1)"))).toThrow("an instance of Int8Array");
  });

  test("keeps half a character, also through UTF-8", () => {
    const value = { "\ud83d": ["\udc00", new Date(0)] };
    expect(unpack(Buffer.from(pack(value)).toString())).toEqual(value);
  });

  test.each([
    ["a subclass", new (class Cache extends Map<number, number> {})([[1, 2]]), new Map([[1, 2]])],
    ["an object with no prototype", Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
    ["an array with a hole", Array(1), [undefined]],
    ["an array with properties", "ab".match(/b/), ["b"]],
    ["an object with a symbol key", { a: 1, [Symbol("s")]: 2 }, { a: 1 }],
  ])("stores %s as its plain kind", (_, value, plain) => {
    expect(unpack(pack(value))).toStrictEqual(plain);
  });

  test("names the path of what cannot be stored", () => {
    const loop: any = {};
    loop.self = [loop];
    expect(() => pack({ a: [1, { b: () => 1 }] })).toThrow("holds a function at a[1].b");
    expect(() => pack({ at: /x/ })).toThrow("an instance of RegExp at at");
    expect(() => pack(loop)).toThrow("a circular reference at self[0]");
  });

  test("takes a value at each limit and refuses one just past it, with both numbers", () => {
    expect(pack("x".repeat(limits.valueBytes - 2))).toHaveLength(limits.valueBytes);
    expect(() => pack("é".repeat(limits.valueBytes / 2))).toThrow(
      `is ${limits.valueBytes + 2} bytes; the limit is 16777216`,
    );
    const nested = (depth: number) => JSON.parse(`${"[".repeat(depth)}${"]".repeat(depth)}`);
    expect(unpack(pack(nested(200)))).toEqual(nested(200));
    expect(() => pack(nested(201))).toThrow("201 deep; the limit is 200");
    const longest = -(10n ** 10_000n - 1n);
    expect(unpack(pack(longest))).toBe(longest);
    expect(() => pack(longest - 1n)).toThrow("10001 digits; the limit is 10000");
  });

  test("answers any meta with a value or a ValueError", async () => {
    const annotation = fc.tuple(fc.constantFrom("Date", "map", "set", "Error", "bigint", "URL", "x"), fc.jsonValue());
    const meta = fc.oneof(
      fc.jsonValue(),
      fc.record({ values: fc.oneof(annotation, fc.dictionary(fc.string(), annotation)) }),
    );
    await fc.assert(
      fc.property(fc.jsonValue(), meta, (json, meta) => {
        try {
          decode({ json, meta });
        } catch (error) {
          expect(error).toBeInstanceOf(ValueError);
        }
      }),
      seeded,
    );
  });
});

test("text is measured and cut by whole characters", async () => {
  await fc.assert(
    fc.property(fc.string({ unit: "binary" }), fc.integer({ min: 2, max: 5 }), (text, length) => {
      expect(byteLength(text)).toBe(Buffer.byteLength(text));
      expect(Buffer.concat(splitText(text, length).map((piece) => Buffer.from(piece))).toString()).toBe(text);
    }),
    seeded,
  );
});
