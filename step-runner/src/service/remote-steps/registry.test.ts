import { PROTOCOL, type Reply, type StepFollow, stepRequest } from "@stepwell/sdk/wire";
import { expect, test } from "vitest";
import { Executions, ORPHAN_MS } from "../executions.ts";
import { entry, fakeLauncher, log, manualTimers, result, seedOf, start, turn, workload } from "../service.fixture.ts";
import type { JournalReader } from "./journal-pages.ts";
import { RemoteStepRegistry } from "./registry.ts";

const request = stepRequest.parse({ runId: "r", workflowId: "w", workflowVersion: "v", stepId: "a", attempt: 1 });

function setUp(read: JournalReader = () => Promise.reject(new Error("No pages."))) {
  const timers = manualTimers();
  const { all, launcher } = fakeLauncher();
  const executions = new Executions(launcher, timers);
  const registry = new RemoteStepRegistry(executions, read, timers);
  const base = { protocol: PROTOCOL, key: "step:a", workload, run: seedOf("r"), replayTo: 0, dispatch: "d1" };
  const follow = (changes: Partial<StepFollow> = {}, body = request, hungUp?: AbortSignal) =>
    registry.follow(body, { ...base, join: false, after: 0, waitMs: 1000, ...changes }, hungUp);
  return { timers, all, executions, registry, follow };
}

test("a followed step outlasts its requests, and each gets the reports that the run actor lacks", async () => {
  const { all, follow, timers, executions } = setUp();
  const first = follow();
  all[0].report(start);
  await timers.advance(10);
  expect(await first).toEqual({ reports: [start] });

  const quiet = follow({ join: true, after: 1 });
  await timers.advance(1000);
  expect(await quiet).toEqual({ reports: [] });

  all[0].report(log("half way"));
  all[0].report(result());
  expect(executions.unfinished).toBe(1);
  for (const _repeat of [1, 2]) {
    expect(await follow({ join: true, after: 1 })).toEqual({ reports: [log("half way"), result()] });
  }
  expect([all.length, all[0].closed, executions.unfinished]).toEqual([1, true, 0]);
});

test("joining a dispatch that the runner never had starts nothing", async () => {
  const { all, follow } = setUp();
  expect(await follow({ join: true })).toEqual({ gone: true, reports: [] });
  expect(all).toEqual([]);
});

test("a dispatch that arrives after its replacement, or after it was called gone, never starts", async () => {
  const { all, follow } = setUp();
  const replacement = follow({ dispatch: "run.10" });
  all[0].report(result());
  await replacement;
  const refused = { reports: [{ type: "unavailable", reason: "A later execution has taken this one's place." }] };
  expect(await follow({ dispatch: "run.9" })).toEqual(refused);

  expect(await follow({ key: "step:b", dispatch: "run.11", join: true })).toEqual({ gone: true, reports: [] });
  expect(await follow({ key: "step:b", dispatch: "run.11" })).toEqual(refused);
  expect(all).toHaveLength(1);
});

test("a later dispatch closes the earlier one of its step, and no other", async () => {
  const { all, follow } = setUp();
  const other = { ...workload, scope: { tenant: "other", environment: "production" } };
  await follow({ dispatch: "run.1", waitMs: 0 });
  await follow({ dispatch: "run.2", waitMs: 0, key: "step:b" });
  await follow({ dispatch: "run.3", waitMs: 0, workload: other });
  await follow({ dispatch: "reborn.4", waitMs: 0 });
  expect(all[0].closed).toBe(false);
  await follow({ dispatch: "run.5", waitMs: 0 });
  expect(all.map(({ closed }) => closed)).toEqual([true, false, false, false, false]);
});

test.each(["hangs up", "stops asking"])("when the run actor %s, only a step that has begun goes on", async (how) => {
  const { all, follow, timers } = setUp();
  const caller = new AbortController();
  const waits = ["waits", "began"].map((dispatch) => follow({ dispatch, waitMs: 20_000 }, request, caller.signal));
  all[1].report(start);
  if (how === "hangs up") {
    caller.abort();
    await timers.advance(10);
  } else {
    await timers.advance(20_000);
    await timers.advance(14_999);
    expect(all[0].closed).toBe(false);
    await timers.advance(1);
  }
  await Promise.all(waits);
  expect(all.map(({ closed }) => closed)).toEqual([true, false]);
  expect(await follow({ dispatch: "waits", join: true })).toMatchObject({ reports: [{ type: "unavailable" }] });
});

test("when one request hangs up, another that waits hears that the step was handed back", async () => {
  const { follow } = setUp();
  const caller = new AbortController();
  const [, second] = [follow({}, request, caller.signal), follow({ join: true })];
  caller.abort();
  expect(await second).toMatchObject({ reports: [{ type: "unavailable" }] });
});

test("a step keeps its place in the queue for as long as the run actor asks after it", async () => {
  const { all, follow, timers } = setUp();
  await follow({ waitMs: 0 });
  for (const _poll of [1, 2, 3]) await Promise.all([follow({ join: true, waitMs: 20_000 }), timers.advance(20_000)]);
  expect(all[0].closed).toBe(false);
});

test("abort reaches the step, and one that ignores it is given up", async () => {
  const { all, follow, timers } = setUp();
  await follow({ waitMs: 0 });
  await follow({ waitMs: 0, join: true, abort: true });
  expect(all[0]).toMatchObject({ aborted: true, closed: false });
  await timers.advance(11_000);
  expect(all[0].closed).toBe(true);
});

test("an abort that overtakes the journal loses none of it", async () => {
  const { all, follow } = setUp();
  await follow({ waitMs: 0, replayTo: 1, abort: true }, { ...request, journal: { entries: [entry(1)] } });
  await turn();
  expect(all[0]).toMatchObject({ aborted: true, fed: [entry(1)] });
});

test("a server that is upgraded attaches to the step that it followed", async () => {
  const { all, follow, executions, timers } = setUp();
  const first = follow({ dispatch: "run.2" });
  all[0].report(start);
  await timers.advance(10);
  await first;

  const oldServer = new AbortController();
  for (const _poll of [1, 2]) void follow({ dispatch: "run.2", join: true, after: 1 }, request, oldServer.signal);
  const replies: Reply[] = [];
  executions.connect((batch) => replies.push(...batch)).receive({ type: "attach", id: "run.2", ack: 1 });
  oldServer.abort();
  await turn();
  await timers.advance(2 * ORPHAN_MS);
  all[0].report(result());
  await turn();
  expect(replies).toEqual([
    { type: "attached", id: "run.2", seen: 0 },
    { type: "reports", id: "run.2", n: 2, reports: [result()] },
  ]);
});

test("a long journal is read in pages, only as far as the step needs", async () => {
  const cursors: unknown[] = [];
  const { all, follow } = setUp(async (_url, cursor) => {
    cursors.push(cursor);
    const from = Number(cursor ?? 0);
    return { entries: [entry(from + 1), entry(from + 2)], nextCursor: String(from + 2) };
  });
  await follow({ replayTo: 5, waitMs: 0 }, { ...request, journalUrl: "pages" });
  await turn();
  expect(all[0].fed.map(({ seq }) => seq)).toEqual([1, 2, 3, 4, 5]);
  expect(cursors).toEqual([undefined, "2", "4"]);
});

test("a journal that cannot be read is the platform's fault", async () => {
  const { follow } = setUp();
  expect(await follow({ replayTo: 5 }, { ...request, journalUrl: "pages" })).toEqual({
    reports: [{ type: "unavailable", reason: "The runner could not read the run's journal. No pages." }],
  });
});

test("plain requests for one attempt share one step, during it and after it", async () => {
  const { all, registry } = setUp();
  const during = [registry.run(request, workload.scope), registry.run(request, workload.scope)];
  await turn();
  all[0].report(result("42"));
  const answers = [...(await Promise.all(during)), await registry.run(request, workload.scope)];
  expect(answers).toMatchObject(Array(3).fill({ status: "ok", output: 42, attempt: 1, runtime: "node" }));
  expect(all).toHaveLength(1);
});

test("a plain request whose bundle could not be loaded is tried afresh when repeated", async () => {
  const { all, registry } = setUp();
  const first = registry.run(request, workload.scope);
  await turn();
  all[0].report({ type: "unavailable", reason: "No bundle." });
  expect(await first).toMatchObject({
    status: "err",
    error: { category: "RUNTIME_ERROR", code: "BUNDLE_LOAD_FAILED" },
  });
  void registry.run(request, workload.scope);
  await turn();
  expect(all).toHaveLength(2);
});
