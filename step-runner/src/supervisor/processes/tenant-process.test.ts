import { type Report, report } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import type { SupervisorFrame } from "../../pipe-frames.ts";
import type { OsProcessListener } from "./os-process.ts";
import { TenantProcess } from "./tenant-process.ts";

const turn = () => new Promise((resolve) => setImmediate(resolve));
const start = (key: string): Report => ({ type: "start", key, spec: { kind: "step", attempt: 1, timeoutMs: 1000 } });
const result = (key: string): Report => ({
  type: "result",
  key,
  attempt: 1,
  outcome: { status: "timeout" },
  durationMs: 0,
});

/** A process with the executions "a" and "b", whose frames the test writes. */
async function setUp() {
  const sent: SupervisorFrame[] = [];
  const osProcess = {
    alive: true,
    listener: undefined as unknown as OsProcessListener,
    assign() {},
    send: (frame: SupervisorFrame) => sent.push(frame),
    kill: () => queueMicrotask(() => osProcess.listener.ended("was killed by SIGKILL")),
  };
  const workload: any = { scope: {}, version: "v", variables: [["TOKEN", "hunter2"]], bundle: { url: "signed" } };
  const process = new TenantProcess(workload, {
    ...{ memoryMb: 100, graceMs: 1000, bodyMs: 1000, log() {}, loaded() {}, ended() {} },
    loadBundle: async () => new Uint8Array(),
    takeProcess: () => osProcess as any,
  });
  const seen = { a: [] as Report[], b: [] as Report[] };
  for (const id of ["a", "b"] as const)
    process.launch({ type: "open", id, workload, task: { type: "run" } } as any, (got) => seen[id].push(got));
  await turn();
  const send = (id: string, report: unknown) => osProcess.listener.frame({ type: "report", id, report });
  return { process, sent, seen, send, ...osProcess.listener };
}

test("a process is never given the bundle's signed URL", async () => {
  expect(JSON.stringify((await setUp()).sent)).not.toContain("signed");
});

test("a process can report neither on another's execution nor what only the supervisor may", async () => {
  const { seen, send } = await setUp();
  send("of another tenant", result("k"));
  send("a", { type: "unavailable", reason: "Not my fault." });
  expect(seen).toEqual({ a: [{ type: "crashed", reason: expect.stringContaining("protocol") }], b: [] });
});

test("a process cannot have its own move taken for the runner's, which would skip the back-off", async () => {
  const { seen, send } = await setUp();
  send("a", { type: "unavailable", reason: "Again.", moves: 1, rebalancing: true });
  expect(seen.a).toMatchObject([{ type: "crashed" }]);
});

test("an execution that is given up to spread load says so", async () => {
  const { process, seen, frame } = await setUp();
  process.shed(1);
  frame({ type: "shed", id: "a" });
  expect(seen.a).toMatchObject([{ type: "unavailable", rebalancing: true }]);
});

test("a death before tenant code could run is the platform's fault, and one after it is not", async () => {
  const [early, late] = [await setUp(), await setUp()];
  late.frame({ type: "ready" });
  late.frame({ type: "uncaught", reason: "bad hunter2" });
  for (const { ended } of [early, late]) ended("exited with code 1");
  await turn();
  expect(early.seen.a).toMatchObject([{ type: "unavailable" }]);
  expect(late.seen.a).toMatchObject([{ type: "crashed", reason: expect.stringMatching(/bad \*\*\*$/) }]);
});

test("a retiring process finishes the attempts that it began, and hides those that it will not run", async () => {
  const { process, sent, seen, send, frame } = await setUp();
  process.retire("Going.");
  send("a", start("running"));
  frame({ type: "retiring" });
  expect(seen.b).toEqual([{ type: "unavailable", reason: "Going." }]);
  send("a", start("withheld"));
  send("a", result("running"));
  expect(seen.a).toEqual([start("running"), result("running"), { type: "unavailable", reason: "Going." }]);
  expect(sent.at(-1)).toEqual({ type: "exit" });
});

test("whatever a process sends, each execution gets valid reports and exactly one last one", async () => {
  const frame = fc.record({
    type: fc.constantFrom(
      "report",
      "report",
      "report",
      "ready",
      "pong",
      "retiring",
      "abort-ignored",
      "uncaught",
      "__proto__",
    ),
    id: fc.constantFrom("a", "b", "constructor"),
    reason: fc.constantFrom("why", "x".repeat(10_000)),
    report: fc.oneof(
      fc.constantFrom(start("k"), result("k"), { type: "broken", error: { name: "", message: "" } }),
      fc.record({
        type: fc.constant("log"),
        level: fc.constant("info"),
        message: fc.string(),
        data: fc.constant("{hunter2"),
      }),
      fc.jsonValue(),
    ),
  });
  const property = fc.asyncProperty(
    fc.array(fc.oneof({ weight: 9, arbitrary: frame }, fc.jsonValue())),
    async (frames) => {
      const { seen, frame, ended } = await setUp();
      for (const each of frames) frame(each);
      ended("exited with code 0");
      await turn();
      for (const reports of Object.values(seen)) {
        const types = reports.map((got) => report.parse(got).type);
        expect(types.findIndex((type) => ["crashed", "unavailable", "broken"].includes(type))).toBe(types.length - 1);
        expect(types).not.toEqual([]);
      }
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 200 });
});
