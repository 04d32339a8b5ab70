import { type Command, toLine } from "@stepwell/sdk/wire";
import { expect, test } from "vitest";
import { CommandQueue } from "./command-queue.ts";

function page(id: string, length: number): Command {
  const outcome = { status: "ok", value: "x".repeat(length) } as const;
  return { type: "journal", id, ack: 0, entries: [{ type: "settle", seq: 1, at: 0, key: "step:a", outcome }] };
}

const take = (queue: CommandQueue, all = false) => queue.take({ all }).map(({ texts }) => JSON.parse(texts[0]!).id);

test("a tenant's large commands wait for receipts, in order, and another tenant's pass them", () => {
  const queue = new CommandQueue((command) => [toLine(command)]);
  for (const id of ["a1", "a2", "a3"]) queue.add("a", page(id, 1_000_000));
  queue.add("a", { type: "close", id: "a4" });
  queue.add("b", page("b1", 10));
  expect(take(queue)).toEqual(["b1", "a1", "receipt:1"]);
  queue.add("b", page("b2", 10));
  expect(take(queue)).toEqual(["b2"]);
  expect([queue.receive("a1"), queue.receive("receipt:1"), queue.receive("receipt:1")]).toEqual([false, true, false]);
  expect(take(queue)).toEqual(["a2", "receipt:2"]);
  expect(take(queue, true)).toEqual(["a3", "a4"]);
});

test("small commands need no receipt, however many there are", () => {
  const queue = new CommandQueue((command) => [toLine(command)]);
  for (let n = 0; n < 5_000; n++) queue.add("a", page("a", 300));
  expect(take(queue)).toEqual(Array(5_000).fill("a"));
});
