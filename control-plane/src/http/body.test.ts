import { expect, test } from "vitest";
import { parseJson, parseThirdPartyJson, readBytes } from "./body.ts";

const text = '{\r\n  "name": "Zoë 🙂"\r\n}\r\n';

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a byte order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16, little-endian", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16, big-endian", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
])("JSON saved as %s reads the same", async (_, bytes) => {
  expect(await parseJson(bytes)).toEqual({ name: "Zoë 🙂" });
});

test("text in another encoding is refused, not mangled", async () => {
  await expect(parseJson(Buffer.from('"Zoë"', "latin1"))).rejects.toThrow("not valid UTF-8");
});

test.each([
  '{"variables":{"A":hunter2}}',
  "hunter2",
  '{"a":"hunter2"',
  `{"${"x".repeat(99)}":hunter2,"${"x".repeat(99)}":1}`,
])("the refusal of malformed JSON does not quote it (%#)", async (body) => {
  await expect(parseJson(Buffer.from(body))).rejects.toThrow(/^The request body is not valid JSON: (?!.*hunter2)/);
});

test("an integer that would round is refused with its path, unless a third party sent it", async () => {
  const body = Buffer.from('\ufeff{"input":{"id":1234567890123456789}}', "utf16le");
  await expect(parseJson(body)).rejects.toThrow(
    "has a number at input.id that JavaScript would read as 1234567890123456800",
  );
  expect(await parseThirdPartyJson(body)).toEqual({ input: { id: 1234567890123456789n } });
});

test("an endless body is refused as soon as it passes the limit", async () => {
  const body = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(100)) });
  const request = new Request("http://stepwell.test", { method: "POST", body, duplex: "half" } as RequestInit);
  await expect(readBytes(request, 250)).rejects.toThrow("is 300 bytes; the limit is 250");
});

test("two million objects and arrays are read, and brackets in text do not count", async () => {
  const body = (count) => Buffer.from(`["\\\\","\\"[{",${"[],".repeat(count - 1)}0]`);
  expect(await parseJson(body(2_000_000))).toHaveLength(2_000_002);
  await expect(parseJson(body(2_000_001))).rejects.toThrow("is 2000001 objects and arrays; the limit is 2000000");
});
