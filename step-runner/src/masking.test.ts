import { inspect } from "node:util";
import { pack, unpack } from "@stepwell/sdk/values";
import { report } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Masker } from "./masking.ts";

const maskerOf = (...values: string[]) => new Masker(values.map((value) => ["NAME", value]));

test("a value is hidden raw, quoted, in a URL, in base64 and line by line", () => {
  const key = "-----BEGIN-----\nMIIEvQIBADANBg\nkqhkiG9w0BAQEF";
  const masker = maskerOf('p@ss "word"', key, "postgres://app:hunter2@db/app");
  expect(masker.text('a p@ss "word" b')).toBe("a *** b");
  expect(masker.text(JSON.stringify({ p: 'p@ss "word"' }))).toBe('{"p":"***"}');
  expect(masker.text(`?p=${encodeURIComponent('p@ss "word"')}`)).toBe("?p=***");
  expect(masker.text(`Basic ${btoa('p@ss "word"')}`)).toBe("Basic ***=");
  expect(masker.text(inspect({ key: key.repeat(3) }))).not.toMatch(/MIIE|kqhk/);
  expect(masker.text("password hunter2 refused")).toBe("password *** refused");
});

test("values too short or too plain to be secrets are left alone", () => {
  expect(maskerOf("1", "on", "true", "", "     ").text("1 on true     .")).toBe("1 on true     .");
});

test("the packed error is masked throughout, and keeps its shape", () => {
  const cause = new Error("sent sk_live_1");
  const fields = { url: new URL("https://x.test/?k=sk_live_1"), at: new Date(0), by: new Map([["sk_live_1", 1]]) };
  const error = Object.assign(new TypeError("bad sk_live_1", { cause }), fields);
  const outcome = {
    status: "error",
    error: { name: "TypeError", message: error.message },
    value: pack(error),
  } as const;
  const masked: any = maskerOf("sk_live_1", "1970").report({ type: "return", outcome });
  expect(JSON.stringify(masked)).not.toContain("sk_live_1");
  expect(masked.outcome.error.message).toBe("bad ***");
  expect(unpack(masked.outcome.value)).toMatchObject({
    name: "TypeError",
    message: "bad ***",
    cause: { message: "sent ***" },
    url: "https://x.test/?k=***",
    at: new Date(0),
    by: new Map([["***", 1]]),
  });
});

test("an output is the tenant's data, and is not changed", () => {
  const returned = { type: "return", outcome: { status: "ok", value: pack("sk_live_1") } } as const;
  expect(maskerOf("sk_live_1").report(returned)).toEqual(returned);
});

test("any secret in any log line is hidden, and the line stays valid", () => {
  const secret = fc.string({ unit: "binary", minLength: 6 }).map((text) => `s${text}t`);
  const property = fc.property(secret, fc.jsonValue(), (value, other) => {
    const line = {
      type: "log",
      level: "info",
      message: `<${value}>`,
      data: pack({ other, [value]: [value] }),
    } as const;
    const masked: any = report.parse(maskerOf(value).report(line));
    expect(masked.message).toBe("<***>");
    expect(unpack(masked.data)).toMatchObject({ "***": ["***"] });
  });
  fc.assert(property, { seed: 5 });
});
