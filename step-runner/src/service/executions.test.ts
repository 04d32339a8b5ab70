import { pack } from "@stepwell/sdk/values";
import type { Command, Reply, Report } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Executions, ORPHAN_MS } from "./executions.ts";
import { STUCK_MS } from "./send-windows.ts";
import {
  entry,
  fakeLauncher,
  log,
  manualTimers,
  open,
  openStep,
  result,
  seedOf,
  start,
  turn,
  workload,
} from "./service.fixture.ts";

function setUp() {
  const timers = manualTimers();
  const { all, launcher } = fakeLauncher();
  const executions = new Executions(launcher, timers);
  function connect() {
    const messages: Reply[][] = [];
    const session = executions.connect((replies) => messages.push(replies));
    /** Acknowledges reports until no more come. */
    async function storeAll() {
      for (let read = 0; await turn().then(() => read < messages.length); read++) {
        for (const reply of messages[read]) {
          if (reply.type !== "reports") continue;
          session.receive({ type: "journal", id: reply.id, entries: [], ack: reply.n + reply.reports.length - 1 });
        }
      }
    }
    /** The execution of each batch of reports since the last call. */
    async function senders() {
      await turn();
      return messages.splice(0).flatMap((replies) => replies.flatMap(({ type, id }) => (type === "reports" ? id : [])));
    }
    return { messages, storeAll, senders, ...session };
  }
  return { timers, all, executions, connect };
}

test("a quick step's start and result travel in one message, with other executions' of that turn", async () => {
  const { all, connect } = setUp();
  const session = connect();
  session.receive(open("a"));
  session.receive(open("b"));
  all[0].report(start);
  await turn();
  expect(session.messages).toEqual([]);
  all[0].report(result());
  all[1].report(log("b"));
  await turn();
  expect(session.messages).toEqual([
    [
      { type: "reports", id: "a", n: 1, reports: [start, result()] },
      { type: "reports", id: "b", n: 1, reports: [log("b")] },
    ],
  ]);
});

test("a slow step's start goes alone after a moment", async () => {
  const { all, connect, timers } = setUp();
  const session = connect();
  session.receive(open("a"));
  all[0].report(start);
  await timers.advance(10);
  expect(session.messages).toEqual([[{ type: "reports", id: "a", n: 1, reports: [start] }]]);
});

test("an execution outlives its connection, and resends what was not acknowledged", async () => {
  const { all, connect, timers } = setUp();
  const first = connect();
  first.receive(open("a"));
  first.receive({ type: "journal", id: "a", entries: [entry(4)], ack: 0 });
  all[0].report(log("one"));
  first.end();
  all[0].report(log("two"));
  await timers.advance(ORPHAN_MS - 1);

  const second = connect();
  second.receive({ type: "attach", id: "a", ack: 1 });
  await timers.advance(2 * ORPHAN_MS);
  expect(second.messages.flat()).toEqual([
    { type: "attached", id: "a", seen: 4 },
    { type: "reports", id: "a", n: 2, reports: [log("two")] },
  ]);
  expect(all[0].closed).toBe(false);
});

test("an execution that nobody comes back for is dropped", async () => {
  const { all, connect, timers } = setUp();
  const first = connect();
  first.receive(open("a"));
  first.end();
  await timers.advance(ORPHAN_MS);
  const second = connect();
  second.receive({ type: "attach", id: "a", ack: 0 });
  await turn();
  expect(all[0].closed).toBe(true);
  expect(second.messages).toEqual([[{ type: "gone", id: "a" }]]);
});

test("an execution that is queued with no connection is handed back, and one that got its permit goes on", async () => {
  const { all, connect } = setUp();
  const queued: Report = { type: "queued", reason: "Busy." };
  const first = connect();
  for (const id of ["queued", "queued-later", "began"]) first.receive(open(id));
  all[0].report(queued);
  all[2].report(queued);
  all[2].report(start);
  first.end();
  all[1].report(queued);
  expect(all.map(({ closed }) => closed)).toEqual([true, true, false]);

  const second = connect();
  second.receive({ type: "attach", id: "queued", ack: 1 });
  await turn();
  expect(second.messages.flat()).toMatchObject([{ type: "attached" }, { n: 2, reports: [{ type: "unavailable" }] }]);
});

test("an execution that only waits is dropped much sooner", async () => {
  const { all, connect, timers } = setUp();
  const session = connect();
  for (const id of ["waits", "wakes"]) session.receive(open(id));
  for (const { report } of all) report({ type: "idle", seen: 0 });
  session.end();
  all[1].report(start);
  await timers.advance(60_000);
  expect(all.map(({ closed }) => closed)).toEqual([true, false]);
});

test("a higher epoch closes the older execution of its run, and a lower one is refused", async () => {
  const { all, connect } = setUp();
  const session = connect();
  session.receive(open("e2", { runId: "r", epoch: 2 }));
  session.receive(open("e3", { runId: "r", epoch: 3 }));
  session.receive(open("e1", { runId: "r", epoch: 1 }));
  await turn();
  expect(all.map(({ open, closed }) => [open.id, closed])).toEqual([
    ["e2", true],
    ["e3", false],
  ]);
  expect(session.messages.flat()).toMatchObject([
    { type: "gone", id: "e2" },
    { id: "e1", reports: [{ type: "unavailable" }] },
  ]);
});

test("two tenants' runs of one id do not replace each other", () => {
  const { all, connect } = setUp();
  const session = connect();
  const other = open("b", { runId: "r", epoch: 9 });
  session.receive(open("a", { runId: "r" }));
  session.receive({ ...other, workload: { ...other.workload, scope: { tenant: "other", environment: "production" } } });
  expect(all.map(({ closed }) => closed)).toEqual([false, false]);
});

test("a page of the journal is answered with next, and a repeated entry is fed once", async () => {
  const { all, connect } = setUp();
  const session = connect();
  session.receive(open("a"));
  session.receive({ type: "journal", id: "a", entries: [entry(1), entry(2)], ack: 0, more: true });
  session.receive({ type: "journal", id: "a", entries: [entry(2), entry(3)], ack: 0 });
  await turn();
  expect(all[0].fed.map(({ seq }) => seq)).toEqual([1, 2, 3]);
  expect(session.messages.flat()).toEqual([{ type: "next", id: "a" }]);
});

test("what nobody stores is bounded: logs are dropped with a warning, and then the execution ends", async () => {
  const { all, connect } = setUp();
  const session = connect();
  session.receive(open("a"));
  const large = result("x".repeat(16 * 1024 * 1024));
  for (let i = 0; i < 4; i++) all[0].report(large);
  for (let i = 0; i < 100; i++) all[0].report(log("noise"));
  for (let i = 0; i < 100; i++) all[0].report(large);
  await session.storeAll();
  const reports = session.messages.flat().flatMap((reply) => (reply.type === "reports" ? reply.reports : []));
  expect(reports.filter(({ type }) => type === "log")).toMatchObject([{ level: "warn" }]);
  expect(reports).toHaveLength(34);
  expect(reports.at(-1)).toMatchObject({ type: "crashed", reason: expect.stringContaining("536870912") });
  expect(all[0].closed).toBe(true);
});

test("however connections are cut, every report is stored once and in order", async () => {
  const moves = fc.array(fc.constantFrom("report", "report", "flush", "store", "ack", "cut"), { maxLength: 60 });
  const property = fc.asyncProperty(moves, async (script) => {
    const { all, connect } = setUp();
    const made: Report[] = [];
    const stored: Report[] = [];
    let session = connect();
    session.receive(open("a"));
    for (const move of [...script, "flush", "store"]) {
      if (move === "report") {
        made.push(log(String(made.length)));
        all[0].report(made.at(-1)!);
      } else if (move === "flush") {
        await Promise.resolve();
      } else if (move === "store") {
        for (const reply of session.messages.splice(0).flat()) {
          if (reply.type !== "reports") continue;
          expect(reply.n).toBe(stored.length + 1);
          stored.push(...reply.reports);
        }
      } else if (move === "ack") {
        session.receive({ type: "journal", id: "a", entries: [], ack: stored.length });
      } else {
        session.end();
        session = connect();
        session.receive({ type: "attach", id: "a", ack: stored.length });
      }
    }
    expect(stored).toEqual(made);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a value too long for a server of protocol 1 reaches it as a failure, and a newer server whole", async () => {
  const { all, connect } = setUp();
  const session = connect();
  const value = pack(new Uint8Array(13 * 2 ** 20));
  const task = { type: "run", run: { ...seedOf("new"), serverProtocol: 2 }, replayTo: 0 } as const;
  session.receive({ ...open("old"), protocol: 1 });
  session.receive({ ...open("new"), protocol: 1, task });
  for (const { report } of all) report(result(value));
  all[0].report({ type: "chunk", name: "out", value });
  await session.storeAll();
  const reportsOf = (id: string) =>
    session.messages.flat().flatMap((reply) => (reply.id === id && reply.type === "reports" ? reply.reports : []));
  const error = { code: "too_large", message: expect.stringContaining("Upgrade the server") };
  expect(reportsOf("old")).toMatchObject([{ outcome: { status: "error", error } }, { type: "broken", error }]);
  expect(reportsOf("new")).toEqual([result(value)]);
});

const megabyte = result("x".repeat(1_000_000));
const ack = (id: string, upTo: number): Command => ({ type: "journal", id, entries: [], ack: upTo });

test("a tenant's large reports take turns at one window, which small ones and other tenants' pass", async () => {
  const { all, connect } = setUp();
  const session = connect();
  for (const id of ["a", "b", "small"]) session.receive(open(id));
  session.receive({ ...open("other"), workload: { ...workload, scope: { tenant: "other", environment: "e" } } });
  for (const index of [0, 0, 0, 1, 3]) all[index].report(megabyte);
  all[2].report(result());
  expect(await session.senders()).toEqual(["small", "a", "other"]);
  session.receive(ack("a", 1));
  expect(await session.senders()).toEqual(["a"]);
  session.receive(ack("a", 2));
  expect(await session.senders()).toEqual(["b"]);
  session.receive({ type: "close", id: "b" });
  expect(await session.senders()).toEqual(["a"]);
});

test("an execution that nobody answers sends no more, and holds up its tenant only for a moment", async () => {
  const { all, connect, timers } = setUp();
  const session = connect();
  for (const id of ["unheard", "b"]) session.receive(open(id));
  for (const index of [0, 0, 1]) all[index].report(megabyte);
  expect(await session.senders()).toEqual(["unheard"]);
  await timers.advance(10 * STUCK_MS);
  expect(await session.senders()).toEqual(["b"]);
  session.receive(ack("unheard", 1));
  session.receive(ack("b", 1));
  expect(await session.senders()).toEqual(["unheard"]);
});

test("a cut connection gives its share of the window back", async () => {
  const { all, connect } = setUp();
  const [first, second] = [connect(), connect()];
  first.receive(open("a"));
  second.receive(open("b"));
  for (const { report } of all) report(megabyte);
  expect([await first.senders(), await second.senders()]).toEqual([["a"], []]);
  first.end();
  expect(await second.senders()).toEqual(["b"]);
});

test("an execution that loses its connection before it has its journal is handed back", () => {
  const { all, connect } = setUp();
  const session = connect();
  for (const id of ["lacks", "has"]) {
    session.receive(open(id));
    session.receive({ type: "journal", id, entries: [], ack: 0, more: true, whenAdmitted: true });
  }
  session.receive({ type: "journal", id: "has", entries: [entry(1)], ack: 0 });
  session.end();
  expect(all.map(({ closed }) => closed)).toEqual([true, false]);
});

test("a remote step's result frees its process at once, and is kept until it is stored", async () => {
  const { all, connect, executions } = setUp();
  const { receive, storeAll } = connect();
  receive(openStep(1));
  all[0].report(result());
  expect([all[0].closed, executions.unfinished]).toEqual([true, 1]);
  await storeAll();
  expect(executions.size).toBe(0);
});

test("a stop past a remote step's journal aborts it, and one within is only replayed", () => {
  const { all, connect } = setUp();
  const { receive } = connect();
  const stop = (seq: number) => ({ type: "stop", seq, at: 0 }) as const;
  receive(openStep(1, { replayTo: 2 }));
  receive({ type: "journal", id: "r.1", entries: [stop(1)], ack: 0 });
  expect(all[0].aborted).toBe(false);
  receive({ type: "journal", id: "r.1", entries: [entry(2), stop(3)], ack: 0 });
  expect(all[0]).toMatchObject({ aborted: true, fed: [stop(1), entry(2)] });
});

test("of the remote steps that lose their connection, only those that have begun go on", () => {
  const { all, connect } = setUp();
  const { receive, end } = connect();
  receive(openStep(1));
  receive(openStep(2, { key: "step:b" }));
  all[0].report(start);
  end();
  expect(all.map(({ closed }) => closed)).toEqual([false, true]);
});

test.for<[string, Command[]]>([
  ["its replacement is under way", [openStep(2)]],
  ["its replacement has ended", [openStep(2), { type: "close", id: "r.2" }]],
  ["it was called gone", [{ type: "attach", id: "r.1", ack: 0 }]],
  ["it was closed", [{ type: "close", id: "r.1" }]],
])("a remote step whose open comes late never starts, if %s", ([, earlier]) => {
  const { all, connect } = setUp();
  for (const command of earlier) connect().receive(command);
  connect().receive(openStep(1));
  expect(all.map(({ open }) => open.id)).not.toContain("r.1");
});

test("a remote step replaces only its own earlier dispatch, however much has passed since", () => {
  const { all, connect } = setUp();
  const { receive } = connect();
  receive(open("r.1", { runId: "r" }));
  receive(openStep(2));
  receive(openStep(3, { key: "step:b" }));
  for (let n = 0; n < 25_000; n++) receive({ type: "close", id: `other.${n}` });
  receive(openStep(4));
  expect(all.map(({ closed }) => closed)).toEqual([false, true, false, false]);
});
