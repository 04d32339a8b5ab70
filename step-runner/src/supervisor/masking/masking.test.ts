import { inspect } from "node:util";
import { pack, unpack } from "@stepwell/sdk/values";
import { report, summarizeError } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Masker } from "./index.ts";

const maskerOf = (...values: string[]) => new Masker({ variables: values.map((value) => ["NAME", value]) });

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

test.for(["1000", "production", "error", "8080", "500ms", "1.2.3", "eu-west-1", "en-US", "http://localhost:3000"])(
  "%s cannot be a secret, unless its variable is named like one",
  (value) => {
    const masked = (name: string) => new Masker({ variables: [[name, value]] }).text(value);
    expect(["MODE", "MAX_TOKENS", "PASSWORD_LENGTH"].map(masked)).toEqual([value, value, value]);
    expect(["DB_PASSWORD", "PGPASSWORD", "CARD_PIN", "apiKey"].map(masked)).toEqual(["***", "***", "***", "***"]);
  },
);

const failed = (error: Error) =>
  ({ type: "return", outcome: { status: "error", error: summarizeError(error), value: pack(error) } }) as const;

test("the body's copy of an error is not changed, and a secret that the summary cut in two is hidden", () => {
  const sent = failed(Object.assign(new Error("bad"), { body: `${"x".repeat(2040)}sk_live_4242424242` }));
  expect(JSON.stringify(sent.outcome.error)).toContain("sk_live");
  const errorKey = "ab".repeat(32);
  const { outcome }: any = new Masker({ variables: [["KEY", "sk_live_4242424242"]], errorKey }).report(sent);
  expect(JSON.stringify(outcome)).not.toContain("sk_");

  const later = new Masker({ variables: [["KEY", "another one"]], errorKey });
  const entry = later.unmask({ type: "settle", seq: 1, at: 0, key: "step:a", outcome });
  expect(entry).toMatchObject({ outcome: { value: sent.outcome.value } });
  expect(later.text("sent sk_live_4242424242")).toBe("sent ***");
});

test("a secret is hidden as a field of a JSON variable, inside a longer base64 text, and as a printed Buffer", () => {
  const key = "sk_live_0123456789abcdef";
  const masker = maskerOf(key, JSON.stringify({ type: "service_account", private_key: "line one\nMIIEvQIBADANBg" }));
  expect(masker.text("service_account MIIEvQIBADANBg")).toBe("service_account ***");
  for (const user of ["a", "ab", "abc"]) expect(masker.text(btoa(`${user}:${key}!`))).toMatch(/^.{0,8}\*\*\*.{0,4}$/);
  expect(masker.text(inspect(Buffer.from(key)))).toBe("<Buffer ***>");
});

test.for([
  ["request to http://x.test/?api_key=made-at-run-time failed", "request to http://x.test/?api_key=*** failed"],
  ["Invalid URL postgres://bob:hunter#2@db/app", "Invalid URL postgres://bob:***@db/app"],
  ['"Bearer made-at-run-time\nx" is no header', '"Bearer ***\nx" is no header'],
  ["Basic authentication failed at http://x.test:80/?page=123456789012", undefined],
])("a credential that no variable holds is hidden in the error %j, but not from the body", ([message, shown]) => {
  const masker = new Masker({ variables: [], errorKey: "ab".repeat(32) });
  const sent = failed(new Error(message));
  const { outcome }: any = masker.report(sent);
  expect([outcome.error.message, (unpack(outcome.value) as Error).message]).toEqual(Array(2).fill(shown ?? message));
  const entry = masker.unmask({ type: "settle", seq: 1, at: 0, key: "step:a", outcome });
  expect(entry).toMatchObject({ outcome: { value: sent.outcome.value } });
});

test("the verdict of a check is masked", () => {
  const value = JSON.stringify({ compatible: false, reason: "It threw sk_live_1" });
  const { outcome }: any = maskerOf("sk_live_1").report({ type: "return", outcome: { status: "ok", value } }, "check");
  expect(JSON.parse(outcome.value)).toEqual({ compatible: false, reason: "It threw ***" });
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

test("any secret in any log line is hidden, and the line stays valid", async () => {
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
  await fc.assert(property, { seed: 5 });
});
