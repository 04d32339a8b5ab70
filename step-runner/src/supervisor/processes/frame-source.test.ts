import { mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import { writeStarts } from "../../start-file.ts";
import { FrameSource } from "./frame-source.ts";

function setUp() {
  const folder = mkdtempSync(join(tmpdir(), "stepwell-starts-"));
  const file = openSync(join(folder, "starts"), "w+");
  const pipe = new PassThrough();
  const got: unknown[] = [];
  const source = new FrameSource(pipe, file, { frame: (frame) => got.push(frame), garbled: () => got.push("garbled") });
  onTestFinished(() => {
    source.close();
    rmSync(folder, { recursive: true });
  });
  const write = (text: string) => new Promise((resolve) => pipe.write(text, () => setImmediate(resolve)));
  return { file, source, got, write };
}

test("the starts of a blocked process are read from its file, and not again from its pipe", async () => {
  const { file, source, got, write } = setUp();
  await write("1\n");
  source.expectStarts();
  writeStarts(file, 1, "2\n3\n");
  await expect.poll(() => got).toEqual([1, 2, 3]);
  await write("2\n3\n4\n");
  source.close();
  expect(got).toEqual([1, 2, 3, 4]);
});

test("the starts of a process that was killed are read when it has ended", async () => {
  const { file, source, got, write } = setUp();
  writeStarts(file, 0, '"an earlier and longer start"\n');
  await write('"an earlier and longer start"\n');
  writeStarts(file, 1, "2\n");
  source.close();
  expect(got).toEqual(["an earlier and longer start", 2]);
});

test.each([
  ["is ahead of the pipe", "5\n7\n5\0"],
  ["is half written", "0\n7\n8"],
  ["mixes two writes", "0\n7\n4\0"],
])("a file that %s gives nothing", (_, text) => {
  const { file, source, got } = setUp();
  writeSync(file, text, 0);
  source.close();
  expect(got).toEqual([]);
});

test("starts that do not fit are left to the pipe", () => {
  expect(writeStarts(setUp().file, 0, "1\n".repeat(10_000))).toBe(false);
});
