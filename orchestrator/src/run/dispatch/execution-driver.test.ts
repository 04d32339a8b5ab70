import type { Command, JournalEntry } from "@stepwell/sdk/wire";
import { expect, test } from "vitest";
import { CommandQueue } from "../../fleets/command-queue.ts";
import type { LinkListener } from "../../fleets/runners.ts";
import { takePage } from "../journal-pages.ts";
import { ExecutionDriver } from "./execution-driver.ts";

const outcome = { status: "ok", value: "x".repeat(4_000_000) } as const;

/** Executions of one tenant that a runner has asked for their journal: a start, a large output, and a start. */
async function setUp(count: number) {
  const journal: JournalEntry[] = [
    { type: "start", kind: "step", key: "step:a", seq: 1, at: 0 },
    { type: "settle", key: "step:a", seq: 2, at: 0, outcome },
    { type: "start", kind: "step", key: "step:b", seq: 3, at: 0 },
  ];
  const sent: Command[] = [];
  const queue = new CommandQueue((command) => {
    sent.push(command);
    return [JSON.stringify(command)];
  });
  const listeners: LinkListener[] = [];
  const add = (command: any) => queue.add("tenant", command);
  const runners = {
    place: async () => ({ runner: "r" }),
    link: (_scope: unknown, _runner: unknown, _id: unknown, listener: LinkListener) =>
      listeners.push(listener) && { send: add, sendWhenRoom: add, close() {} },
  };
  const context: any = { services: { runners }, hold: () => () => {}, whenDurable: (send: () => void) => send() };
  const reads = { large: 0 };
  function* read(after: number) {
    for (const entry of journal.slice(after)) {
      if (entry.type === "settle") reads.large++;
      yield entry;
    }
  }
  for (let n = 0; n < count; n++) {
    const lease = { epoch: 1, acked: 0, since: 0 };
    const driver: ExecutionDriver = new ExecutionDriver(context, {
      ...{ id: String(n), placement: {} as any, open: () => ({}) as any },
      journalEnd: () => journal.length,
      page: (after, through) => takePage(read(after), through),
      hasLongJournal: () => true,
      isStopping: () => false,
      update: () => driver.sync(lease),
    });
    driver.sync(lease);
  }
  await new Promise(setImmediate);
  const take = () => {
    sent.length = 0;
    queue.take({ all: false });
    return sent.flatMap((command) => (command.type === "journal" ? [[command.entries.length, command.more]] : []));
  };
  take();
  const askAll = () => listeners.map((listener) => listener.receive({ type: "next", id: "" }));
  askAll();
  return { journal, queue, reads, take, askAll };
}

test("a long journal is read only when there is room to send it, and each large entry once", async () => {
  const { queue, reads, take } = await setUp(100);
  expect(reads.large).toBe(0);
  expect([take(), reads.large]).toEqual([[[2, true]], 1]);
  expect([take(), reads.large]).toEqual([[], 1]);
  queue.receive("receipt:1");
  expect([take(), reads.large]).toEqual([[[2, true]], 2]);
});

test("entries that are added while a page waits for room follow it", async () => {
  const { journal, queue, take, askAll } = await setUp(1);
  take();
  askAll();
  journal.push({ type: "stop", seq: 4, at: 0 });
  queue.receive("receipt:1");
  expect(take()).toEqual([[1, true]]);
  askAll();
  expect(take()).toEqual([[1, undefined]]);
});
