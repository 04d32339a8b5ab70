import { expect, test } from "vitest";
import { tokensOf } from "./value.ts";

test.each([
  [Buffer.from("hi"), 'Buffer(2) "aGk="'],
  [new Uint8Array([104, 105]), 'Uint8Array(2) "aGk="'],
  [1234567890123456789n, "1234567890123456789n"],
  [-0, "-0"],
])("%o is shown as what it is", (value, text) => {
  expect(Array.from(tokensOf(value), (token) => token.text).join("")).toBe(text);
});
