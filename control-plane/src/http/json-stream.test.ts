import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { jsonBody } from "./json-stream.ts";

const hooks = { async beforePiece() {}, onFailure() {} };
const long = { items: Array.from({ length: 40 }, (_, n) => `${n}😀`.repeat(20_000)), nextCursor: null };

test("any answer is what JSON.stringify makes of it", async () => {
  const item = fc.oneof(fc.jsonValue(), fc.constant(undefined));
  const answers = fc.dictionary(fc.string(), fc.oneof(item, fc.array(item)));
  const property = fc.asyncProperty(answers, async (answer) => {
    expect(await jsonBody(answer, hooks)).toBe(JSON.stringify(answer));
  });
  await fc.assert(property, { seed: 1 });
});

test("a long list is serialised in bounded pieces, each in a turn of its own", async () => {
  const pieces: string[] = [];
  let turned = true;
  for await (const bytes of (await jsonBody(long, hooks)) as ReadableStream<Uint8Array>) {
    // The first two are ready before the answer begins.
    if (pieces.length >= 2) expect(turned).toBe(true);
    pieces.push(new TextDecoder().decode(bytes));
    turned = false;
    setTimeout(() => (turned = true));
  }
  expect(pieces.join("")).toBe(JSON.stringify(long));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(350_000);
});

test("a reader that takes nothing for a minute is cut off", async () => {
  const reader = ((await jsonBody(long, hooks)) as ReadableStream<Uint8Array>).getReader();
  await reader.read();
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  await reader.read();
  await vi.advanceTimersByTimeAsync(60_000);
  await expect(reader.read()).rejects.toThrow(/took nothing/);
});
