import * as fc from "fast-check";
import { expect, test } from "vitest";
import { formatDuration, shellWord } from "./format.ts";
import { bold, escapeControls, render, truncate } from "./style.ts";
import { table } from "./table.ts";

const hostile = fc.string({
  unit: fc.oneof(
    fc.constantFrom(..."\x1b\x07\r\b\x9b\x9d\u202e\ue000[]0;m"),
    fc.string({ unit: "binary", maxLength: 1 }),
  ),
});

test("the only escape sequences in the output are our own styles", async () => {
  await fc.assert(
    fc.property(hostile, (text) => {
      const output = render(bold(text), true);
      expect(output.slice(0, 4) + output.slice(-5)).toBe("\x1b[1m\x1b[22m");
      expect(output.slice(4, -5).replace(/[\n\t]/g, "")).not.toMatch(/[\p{Cc}\u202e]/u);
    }),
    { seed: 1 },
  );
});

test("escaped JSON means the same", async () => {
  await fc.assert(
    fc.property(hostile, (text) => JSON.parse(escapeControls(JSON.stringify(text))) === text),
    { seed: 2 },
  );
});

test("a table lines up styled and wide text, and a cell cannot forge a row", () => {
  const rows = [bold("日本"), "a\nb", "\x1b"];
  expect(render(table(rows, "", { name: (name) => name, unused: () => undefined, n: () => 0 }), false)).toBe(
    ["NAME    N", "日本    0", "a b     0", "\\u001b  0"].join("\n"),
  );
});

test.each([
  [0, "0ms"],
  [1_540, "1.5s"],
  [59_990, "1m"],
  [125_000, "2m 5s"],
  [3_599_900, "1h"],
  [3 * 86_400_000 - 2_000, "3d"],
  [100 * 3_600_000, "4d 4h"],
])("%d ms reads as %s", (ms, text) => {
  expect(formatDuration(ms)).toBe(text);
});

test("a suggested command quotes what a shell would act on", () => {
  expect(["run_1", "a b", "$(x)", "it's"].map(shellWord)).toEqual(["run_1", "'a b'", "'$(x)'", "'it'\\''s'"]);
});

test("text that is cut to fit keeps its styles closed", () => {
  expect(render(truncate(`a${bold("b😀def")}g`, 4), true)).toBe("a\x1b[1mb😀…\x1b[22m");
});
