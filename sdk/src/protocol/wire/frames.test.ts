import * as fc from "fast-check";
import { expect, test } from "vitest";
import { FrameWriter } from "./frame-writer.ts";
import { FrameReader, PART_LENGTH, toParts } from "./frames.ts";

const result = (id: string, value: string) => ({ id, reports: [{ outcome: { status: "ok", value } }] });

/** What a socket or pipe does to text. */
const carry = (text: string) => Buffer.from(text).toString();

test("any frame comes back the same, however long its texts are and wherever its messages are cut", () => {
  const unit = fc.constantFrom("x", '"', "\n", "\\", "+3\n", "@[]\n", "é", "😀", "\ud800", "\0");
  const text = fc.tuple(fc.string(), unit, fc.constantFrom(0, 9_000, 70_000)).map(([a, b, n]) => a + b.repeat(n));
  const frame = fc.tuple(text, text, fc.constantFrom("key", "__proto__")).map(([first, second, key]) => ({
    ...result("a", first),
    [key]: second,
  }));
  const property = fc.property(fc.array(frame, { maxLength: 3 }), fc.constantFrom(7, 4_093, 1e6), (frames, size) => {
    const before = JSON.stringify(frames);
    const sent = frames.flatMap(toParts).map(carry).join("");
    const reader = new FrameReader();
    const read: unknown[] = [];
    for (let at = 0; at < sent.length; at += size) read.push(...reader.read(sent.slice(at, at + size)));
    expect([JSON.stringify(read), JSON.stringify(frames)]).toEqual([before, before]);
  });
  fc.assert(property, { seed: 17, numRuns: 60 });
});

test("a long value is sent as it is, not escaped", () => {
  const value = JSON.stringify(Array(2_000).fill("word"));
  expect(toParts(result("a", value)).join("")).toContain(value);
});

test.each([
  "+-1\n",
  "+x\n",
  "+999999999999\n",
  "@{}\n",
  '+2\n{}@[[5,"a"]]\n',
  '+3\n{}x@[[1,"__proto__","polluted"]]\n',
  '+10\n{"a":"b"}x@[[1,"a"]]\n',
  '+9\n{"a":""}x@[[-1,"a"]]\n',
])("the malformed parts %j are refused", (text) => {
  expect(() => new FrameReader().read(text)).toThrow();
});

function pacedWriter() {
  const messages: string[] = [];
  const waiting: Array<() => void> = [];
  const writer = new FrameWriter({
    send: (text) => void messages.push(text),
    sendPaced(text, sent) {
      messages.push(text);
      waiting.push(sent);
    },
    close() {},
  });
  writer.sendsParts = true;
  const write = (id: string, length: number) =>
    writer.write([{ lane: id[0]!, texts: writer.encode(result(id, "x".repeat(length))) }]);
  const arrived = () => new FrameReader().read(messages.join("")).map((frame: any) => frame.id);
  return { writer, messages, waiting, write, arrived };
}

test("a small frame passes between the parts of a large one, but never one of its own lane", () => {
  const { messages, waiting, write, arrived } = pacedWriter();
  write("a1", 1_000_000);
  write("a2", 1);
  write("b1", 1);
  expect(arrived()).toEqual(["b1"]);
  expect(messages.join("").length).toBeLessThan(2 * PART_LENGTH);
  waiting.shift()!();
  write("b2", 1);
  while (waiting.length > 0) waiting.shift()!();
  write("a3", 1);
  expect(arrived()).toEqual(["b1", "b2", "a1", "a2", "a3"]);
});

test("a flush sends what waits, and a peer that has not asked for parts gets lines", () => {
  const { writer, messages, write, arrived } = pacedWriter();
  write("a1", 1_000_000);
  writer.flush();
  expect(arrived()).toEqual(["a1"]);
  messages.length = 0;
  writer.sendsParts = false;
  write("a2", 1_000_000);
  expect(JSON.parse(messages.join("")).id).toBe("a2");
});
