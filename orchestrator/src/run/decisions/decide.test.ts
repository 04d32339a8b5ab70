import { limits, pack } from "@stepwell/sdk/values";
import type { Report } from "@stepwell/sdk/wire";
import { describe, expect, test } from "vitest";
import { protocolOf } from "../dispatch/run-seed.ts";
import { newRun } from "./run.fixture.ts";

function startedRun(request = {}) {
  const run = newRun(request);
  run.hears({ type: "placed", runner: "a" });
  return run;
}

const start = (name: string): Report => ({
  type: "start",
  key: `step:${name}`,
  spec: { kind: "step", attempt: 1, timeoutMs: 1_000 },
});
const result = (name: string, value = "1"): Report => ({
  type: "result",
  key: `step:${name}`,
  attempt: 1,
  durationMs: 0,
  outcome: { status: "ok", value },
});
const stepOf = (run: ReturnType<typeof startedRun>, name: string): any => run.state.operations.get(`step:${name}`);

describe("fencing", () => {
  test("reports that are sent again are stored once", () => {
    const run = startedRun();
    const batch = { type: "reports", first: 1, reports: [start("a"), result("a")] };
    expect(run.hears(batch).journal).toHaveLength(2);
    expect(run.hears(batch).journal).toEqual([]);
  });

  test("a runner that is out of reach keeps its lease for ten seconds, and after that its writes are refused", () => {
    const run = startedRun();
    const { epoch } = run.state.head.execution!;
    run.reports(start("a"));
    for (run.now of [1_000, 10_999]) run.hears({ type: "cut", reason: "silent" });
    expect(run.state.head.execution!.epoch).toBe(epoch);
    run.now = 11_000;
    run.hears({ type: "cut", reason: "silent" });
    expect(run.state.head.execution).toMatchObject({ epoch: epoch + 1, avoid: "a" });
    expect(run.hears({ type: "reports", first: 2, reports: [result("a")] }, epoch).journal).toEqual([]);
    expect(stepOf(run, "a").attempt).toBe(1);
  });

  /** A run whose step has lost three runners, and a way to lose the next once it has made these reports. */
  function suspect() {
    const run = startedRun();
    for (let loss = 1; loss <= 3; loss++) {
      run.reports(start("a"));
      run.hears({ type: "gone" });
    }
    const hears = (update: any) => run.on({ type: "step", key: "step:a", epoch: stepOf(run, "a").lease.epoch, update });
    function lose(...reports: Report[]) {
      hears({ type: "reports", first: 1, reports });
      return hears({ type: "gone" }).journal;
    }
    return { run, lose };
  }
  const failure = [{ type: "settle", attempt: 1, outcome: { error: { code: "RUNNER_LOST" } } }];

  test("a step that takes its runner down time after time runs remotely, ever more rarely, and then fails", () => {
    const { run, lose } = suspect();
    for (let loss = 4; loss < 10; loss++) expect(lose(start("a"))).toEqual([]);
    expect(stepOf(run, "a").lease.retryAt).toBeGreaterThan(30_000);
    expect(lose(start("a"))).toMatchObject(failure);
  });

  test("a step that was only queued on the runners that went down is failed far later", () => {
    const { lose } = suspect();
    for (let loss = 1; loss < 28; loss++) expect(lose({ type: "queued", reason: "It is full." })).toEqual([]);
    expect(lose()).toMatchObject(failure);
  });

  test("a body that kills its process outside any step fails its run in the end", () => {
    const run = startedRun();
    for (let crash = 1; crash <= 4; crash++) run.reports({ type: "crashed", reason: "exit code 1" });
    expect([run.state.head.status, run.state.result?.error?.code]).toEqual(["failed", "PROCESS_CRASHED"]);
  });
});

describe("code that fails outside any step", () => {
  function charged() {
    const run = startedRun();
    run.reports({ ...start("charge"), spec: { kind: "step", attempt: 1, timeoutMs: 1, compensable: true } } as Report);
    run.reports(result("charge"));
    return run;
  }
  const broken = (code: string, more = {}): Report => ({
    type: "broken",
    error: { name: "Error", message: "Down", code },
    ...more,
  });

  test.for<[string, Report, number]>([
    ["an import that throws", broken("BUNDLE_LOAD_FAILED"), 15_000],
    ["an import that exits", { type: "crashed", reason: "Down", loading: true }, 15_000],
    ["a workflow that is missing", broken("WORKFLOW_NOT_FOUND"), 15_000],
    ["a body that exits", { type: "crashed", reason: "Down" }, 150_000],
    ["a body that throws on replay", broken("REPLAY_DIVERGED", { threw: true }), 150_000],
  ])("%s keeps the run waiting, with long pauses", ([, report, pauseMs]) => {
    const run = charged();
    for (let fault = 1; fault <= 100; fault++) run.reports(report);
    expect(run.state.head.status).toBe("waiting");
    expect(run.state.head.execution).toMatchObject({ problem: expect.stringContaining("Down") });
    expect(run.state.head.execution!.retryAt).toBeGreaterThanOrEqual(pauseMs);
  });

  test("a body that has thrown in every replay for a day has diverged", () => {
    const run = charged();
    for (run.now of [0, 86_399_999]) run.reports(broken("REPLAY_DIVERGED", { threw: true }));
    expect(run.state.head.status).toBe("waiting");
    run.now++;
    run.reports(broken("REPLAY_DIVERGED", { threw: true }));
    expect([run.state.head.status, run.state.result?.error?.code]).toEqual(["failed", "REPLAY_DIVERGED"]);
  });

  test("a step whose output passes the run's total is still compensated", () => {
    const run = startedRun();
    run.state.head.valueBytes = limits.runValueBytes;
    run.reports({ ...start("charge"), spec: { kind: "step", attempt: 1, timeoutMs: 1, compensable: true } } as Report);
    expect(run.reports(result("charge")).journal).toMatchObject([{ outcome: { status: "error" }, compensable: true }]);
  });
});

describe("a run's limits take the last that fits, and refuse the next with both numbers", () => {
  test("steps", () => {
    const run = startedRun();
    run.state.head.counts.operations = limits.stepsPerRun - 1;
    run.reports(start("a"));
    expect(run.state.head.status).toBe("running");
    run.reports(start("b"));
    expect(run.state.result?.error?.message).toMatch(/100001 .*the limit is 100000/);
  });

  test("one value, whose bytes count as bytes", () => {
    const run = startedRun();
    const largest = pack(new Uint8Array(limits.valueBytes));
    const larger = largest.replace("AA==", "AAA=");
    const { journal } = run.reports(start("a"), start("b"), result("a", largest), result("b", larger));
    expect(journal.slice(2)).toMatchObject([
      { outcome: { status: "ok" } },
      { outcome: { error: { message: expect.stringContaining("16777217 bytes; the limit is 16777216") } } },
    ]);
  });

  test("a runner of protocol 1 is asked for only until the run holds a value too long for it", () => {
    const long = pack(new Uint8Array(13 * 2 ** 20));
    const run = startedRun();
    run.reports(start("a"), result("a", pack("x".repeat(limits.valueBytes - 2))));
    expect(protocolOf(run.state)).toBe(1);
    run.reports(start("b"), result("b", long));
    expect(protocolOf(run.state)).toBe(2);
    expect(protocolOf(startedRun({ input: long }).state)).toBe(2);
  });

  test("all its values", () => {
    const run = startedRun();
    run.state.head.valueBytes = limits.runValueBytes - 3;
    const { journal } = run.reports(start("a"), start("b"), result("a", "123"), result("b", "4"));
    expect(journal.slice(2)).toMatchObject([
      { outcome: { status: "ok" } },
      { outcome: { error: { message: expect.stringContaining("1073741825 bytes; the limit is 1073741824") } } },
    ]);
  });

  test("log lines", () => {
    const run = startedRun();
    run.state.head.counts.logLines = limits.logLines - 1;
    const { logs } = run.reports(
      ...["last", "over", "dropped"].map((message) => ({ type: "log", level: "info", message }) as const),
    );
    expect(logs.map(({ message }) => message)).toEqual(["last", expect.stringMatching(/100001 .*the limit is 100000/)]);
  });

  test("unread messages", () => {
    const run = startedRun();
    const message = { channel: "signal", name: "s", payload: "" } as const;
    for (let seq = 1; seq < limits.unreadMessages; seq++) run.state.inbox.load(`old ${seq}`, { ...message, seq });
    run.on({ type: "message", message });
    expect(() => run.on({ type: "message", message })).toThrow("10001 messages; the limit is 10000");
  });

  test("a chain of children", () => {
    const invoke: Report = {
      type: "start",
      key: "child:w",
      spec: { kind: "child", workflowId: "w", policy: {}, input: "", detach: false },
    };
    expect(startedRun({ depth: 99 }).reports(invoke).calls).toHaveLength(1);
    expect(JSON.stringify(startedRun({ depth: 100 }).reports(invoke).journal)).toMatch(/101 long; the limit is 100/);
  });
});

test("a message that was on its way to a wait when the body cancelled it goes to the next wait", () => {
  const run = startedRun();
  const wait = (key: string): Report => ({ type: "start", key, spec: { kind: "signal", name: "s" } });
  run.reports(wait("signal:s"));
  run.on({ type: "message", message: { channel: "signal", name: "s", payload: "7" } });
  const { journal } = run.reports({ type: "cancel", key: "signal:s" }, wait("signal:s#2"));
  expect(journal.at(-1)).toMatchObject({ key: "signal:s#2", outcome: { status: "ok", value: "7" } });
});
