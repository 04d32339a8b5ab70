import { limits } from "@stepwell/sdk/values";
import { MAX_RUN_WARNINGS, type Report } from "@stepwell/sdk/wire";
import { describe, expect, test } from "vitest";
import {
  at,
  between,
  type Case,
  check,
  crashed,
  execution,
  failure,
  type Input,
  idle,
  newRun,
  ok,
  remote,
  remoteReports,
  reports,
  result,
  start,
  thrown,
  times,
} from "./run.fixture.ts";

const retry = { maxAttempts: 3, initialMs: 1_000, factor: 10, maxDelayMs: 5_000 };
const started = reports(start("step:a", { retry }));
const fails = (attempt: number, rest = {}) => reports(result("step:a", thrown(), { attempt, ...rest }));
const onSecondAttempt = [started, fails(1), at(2_000)];

describe("steps", () => {
  test.for<Case>([
    [
      "a start and a result are journalled",
      {
        when: reports(start("step:a"), result("step:a")),
        status: "running",
        journal: ["start step:a", "settle step:a ok 1"],
        head: { counts: { started: 1, completed: 1 } },
      },
    ],
    ["the start of an open step is journalled once", { given: started, when: started, status: "running" }],
    [
      "a start whose key is of another kind is ignored",
      { when: reports(start("sleep:a", { kind: "step", attempt: 1 })), status: "running" },
    ],
    ["the result of an unknown step is ignored", { when: reports(result("step:a")), status: "running" }],
    [
      "compute time counts up to the step's timeout",
      {
        given: started,
        when: reports(result("step:a", ok(), { durationMs: 9_999 })),
        status: "running",
        journal: ["settle step:a ok 1"],
        head: { computeMs: 1_000 },
      },
    ],
    [
      "a seeded step settles with its seed",
      {
        request: { seedResults: [["a", "42"]] },
        when: started,
        status: "running",
        journal: ["start step:a", "settle step:a ok 42"],
      },
    ],
    [
      "an input that the schema changed is stored",
      {
        when: reports({ type: "input", value: "5" }),
        status: "running",
        journal: ["input"],
        origin: { parsedInput: "5" },
      },
    ],
    [
      "an unchanged input needs no entry",
      { when: reports({ type: "input" }), status: "running", head: { inputChecked: true } },
    ],
  ])("%s", check);
});

describe("retries", () => {
  test.for<Case>([
    [
      "a failed attempt backs off, within a tenth of the delay",
      {
        given: started,
        when: [fails(1), idle],
        status: "waiting",
        journal: ["backoff step:a 1"],
        waitingOn: { type: "retry", name: "a", until: between(900, 1_100) },
      },
    ],
    [
      "the next attempt starts when the backoff ends",
      { given: [started, fails(1), idle], when: at(1_100), status: "running", journal: ["attempt step:a 2"] },
    ],
    ["no attempt starts before then", { given: [started, fails(1), idle], when: at(899), status: "waiting" }],
    [
      "a capped delay still has jitter, below the cap",
      {
        given: onSecondAttempt,
        when: fails(2),
        status: "running",
        journal: ["backoff step:a 2"],
        open: { "step:a": { until: between(6_000, 6_999) } },
      },
    ],
    [
      "the last attempt's error settles the step",
      {
        given: [onSecondAttempt, fails(2), at(7_000)],
        when: fails(3),
        status: "running",
        journal: ["settle step:a error BOOM"],
      },
    ],
    [
      "a result during the backoff is ignored",
      { given: [started, fails(1)], when: reports(result("step:a")), status: "running" },
    ],
    [
      "an earlier attempt's result is ignored",
      { given: onSecondAttempt, when: reports(result("step:a")), status: "running" },
    ],
    [
      "the default policy makes three attempts",
      {
        given: [reports(start("step:a")), fails(1), at(2_000), fails(2), at(9_000)],
        when: fails(3),
        status: "running",
        journal: ["settle step:a error BOOM"],
      },
    ],
    [
      "an error's advice can forbid a retry",
      {
        given: started,
        when: fails(1, { advice: { maxAttempts: 1 } }),
        status: "running",
        journal: ["settle step:a error BOOM"],
      },
    ],
    [
      "advice can allow more attempts than the policy",
      {
        given: reports(start("step:a", { retry: { ...retry, maxAttempts: 1 } })),
        when: fails(1, { advice: { maxAttempts: 2 } }),
        status: "running",
        journal: ["backoff step:a 1"],
      },
    ],
    [
      "advice sets the delay exactly, even past the cap",
      {
        given: started,
        when: fails(1, { advice: { retryAfterMs: 60_000 } }),
        status: "running",
        journal: ["backoff step:a 1"],
        head: { timerAt: 60_000 },
      },
    ],
    [
      "a step that took effect is not retried, and stays compensable",
      {
        given: reports(start("step:a", { compensable: true })),
        when: fails(1, { tookEffect: true }),
        status: "running",
        journal: ["settle step:a error BOOM compensable"],
      },
    ],
  ])("%s", check);
});

describe("remote steps", () => {
  const onMachine = [reports(start("step:a", { remote: true, machine: "gpu" })), idle];
  const isolated = [reports(start("step:a", { remote: true })), idle];
  const begun = remoteReports(start("step:a"));
  const cut = remote({ type: "cut", reason: "Silent." });
  const broken = (code: string, threw?: true): Input => remoteReports({ type: "broken", ...failure(code), threw });
  test.for<Case>([
    [
      "a remote step has its own lease, and keeps an idle run running",
      {
        when: isolated,
        status: "running",
        journal: ["start step:a remote"],
        open: { "step:a": { isolate: true, lease: { epoch: 2 } } },
      },
    ],
    [
      "a step that only names a machine shares its process",
      { when: onMachine, status: "running", journal: ["start step:a remote"], open: { "step:a": { isolate: false } } },
    ],
    [
      "its result settles it, and wakes the body",
      {
        given: isolated,
        when: remoteReports(result("step:a")),
        status: "running",
        journal: ["settle step:a ok 1"],
        head: { execution: { idleUntil: undefined } },
      },
    ],
    ["the execution cannot report its result", { given: isolated, when: reports(result("step:a")), status: "running" }],
    [
      "a report under an earlier epoch is fenced off",
      {
        given: [isolated, remote({ type: "gone" })],
        when: {
          type: "step",
          key: "step:a",
          epoch: 2,
          update: { type: "reports", first: 1, reports: [result("step:a")] },
        },
        status: "running",
      },
    ],
    [
      "a failed attempt gives up its lease for the backoff",
      {
        given: isolated,
        when: remoteReports(result("step:a", thrown())),
        status: "running",
        journal: ["backoff step:a 1"],
        open: { "step:a": { lease: undefined } },
      },
    ],
    [
      "the retry takes a new lease",
      {
        given: [isolated, remoteReports(result("step:a", thrown()))],
        when: at(2_000),
        status: "running",
        journal: ["attempt step:a 2"],
        open: { "step:a": { lease: { epoch: 3 } } },
      },
    ],
    [
      "with no runner it waits, says why, and spends no attempt",
      {
        given: onMachine,
        when: times(2, remote({ type: "unplaced", reason: "No GPU." })),
        status: "waiting",
        open: { "step:a": { attempt: 1 } },
        waitingOn: { type: "runner", name: "a", until: between(50, 100), message: "Waiting for a runner. No GPU." },
      },
    ],
    [
      "in the runner's queue it waits",
      {
        given: isolated,
        when: remoteReports({ type: "queued", reason: "Full." }),
        status: "waiting",
        waitingOn: { type: "runner" },
      },
    ],
    [
      "a cut connection keeps the lease",
      {
        given: [isolated, begun, cut],
        when: at(9_999, cut),
        status: "waiting",
        open: { "step:a": { lease: { epoch: 2 } } },
      },
    ],
    [
      "after ten seconds the runner counts as lost",
      {
        given: [isolated, begun, cut],
        when: at(10_000, cut),
        status: "waiting",
        open: { "step:a": { losses: 1, lease: { avoid: "b" } } },
      },
    ],
    [
      "a loss before the step began counts a quarter",
      { given: isolated, when: remote({ type: "gone" }), status: "running", open: { "step:a": { losses: 0.25 } } },
    ],
    [
      "a crash in a shared process is repeated in isolation",
      {
        given: onMachine,
        when: remoteReports(crashed()),
        status: "running",
        open: { "step:a": { attempt: 1, isolate: true } },
      },
    ],
    [
      "a crash in isolation spends an attempt",
      { given: isolated, when: remoteReports(crashed()), status: "running", journal: ["backoff step:a 1"] },
    ],
    [
      "a crash in a group's process spends nothing, and the step joins its next group",
      {
        given: [onMachine, remoteReports(crashed({ shared: { group: "g" } }))],
        when: remoteReports(crashed({ shared: { group: "h" } })),
        status: "running",
        open: { "step:a": { attempt: 1, isolate: true, group: "h" } },
      },
    ],
    [
      "a suspect spends nothing, and leaves its group",
      {
        given: [onMachine, remoteReports(crashed({ shared: { group: "g" } }))],
        when: remoteReports(crashed({ shared: { group: "h", suspects: ["step:a"] } })),
        status: "running",
        open: { "step:a": { attempt: 1, isolate: true, group: undefined } },
      },
    ],
    [
      "a runner that knows no groups ran the step alone, so its crash spends an attempt",
      {
        given: [onMachine, remoteReports(crashed({ shared: { group: "g" } }))],
        when: remoteReports(crashed()),
        status: "running",
        journal: ["backoff step:a 1"],
      },
    ],
    [
      "a timeout spends an attempt in a shared process too",
      {
        given: onMachine,
        when: remoteReports(crashed({ timedOut: ["step:a"] })),
        status: "running",
        journal: ["backoff step:a 1"],
      },
    ],
    [
      "a starved step moves to its own process",
      {
        given: onMachine,
        when: remoteReports({ type: "unavailable", reason: "Starved.", moves: 1 }),
        status: "waiting",
        open: { "step:a": { isolate: true } },
      },
    ],
    [
      "a bundle that fails to load spends no attempt",
      {
        given: isolated,
        when: broken("BUNDLE_LOAD_FAILED"),
        status: "waiting",
        waitingOn: { message: expect.stringContaining("failed to load") },
      },
    ],
    [
      "a body that throws on the way to the step is replayed later",
      {
        given: isolated,
        when: broken("REPLAY_DIVERGED", true),
        status: "waiting",
        waitingOn: { until: between(250, 500) },
      },
    ],
    [
      "a replay that diverges fails the step with no retry",
      {
        given: isolated,
        when: broken("REPLAY_DIVERGED"),
        status: "running",
        journal: ["settle step:a error REPLAY_DIVERGED"],
      },
    ],
  ])("%s", check);
});

describe("logs, progress and streams", () => {
  const log = (text: string, rest = {}): Report => ({ type: "log", level: "info", message: text, ...rest });
  const chunk = (name: string, attempt = 1): Report => ({ type: "chunk", name, value: "1", key: "step:a", attempt });
  const streaming = [started, reports(chunk("out"), chunk("out"), chunk("err"))];
  const withdrawn = ["reset out", "reset err"];
  const warnings = Array.from({ length: MAX_RUN_WARNINGS }, (_, n) => log("Careful", { once: String(n) }));
  test.for<Case>([
    [
      "a log line is stored outside the journal, and counted for replay",
      { when: reports(log("Hello", { said: 3 })), status: "running", logs: ["Hello"], head: { said: { count: 3 } } },
    ],
    [
      "a warning is stored once",
      { when: times(2, reports(log("Careful", { once: "w" }))), status: "running", logs: ["Careful"] },
    ],
    [
      "warnings past the limit are dropped",
      { given: reports(...warnings), when: reports(log("More", { once: "w" })), status: "running", logs: [] },
    ],
    [
      "progress is kept in the head and shown in the feed",
      {
        when: reports({ type: "progress", progress: { current: 1 } }),
        status: "running",
        notes: ["progress"],
        head: { progress: { current: 1 } },
      },
    ],
    [
      "the body can stream outside any step",
      { when: reports({ type: "chunk", name: "out", value: "1" }), status: "running", notes: ["chunk out"] },
    ],
    [
      "a step that succeeds keeps its chunks",
      {
        given: streaming,
        when: reports(result("step:a")),
        status: "running",
        journal: ["settle step:a ok 1"],
        notes: [],
      },
    ],
    [
      "a failed attempt resets each of its streams once",
      { given: streaming, when: fails(1), status: "running", journal: ["backoff step:a 1"], notes: withdrawn },
    ],
    [
      "a step that fails for good resets its streams",
      {
        given: streaming,
        when: fails(1, { advice: { maxAttempts: 1 } }),
        status: "running",
        journal: ["settle step:a error BOOM"],
        notes: withdrawn,
      },
    ],
    [
      "an attempt on a lost runner resets its streams",
      { given: streaming, when: execution({ type: "gone" }), status: "running", notes: withdrawn },
    ],
    [
      "the next attempt does not reset the same streams again",
      {
        given: [streaming, fails(1), at(2_000)],
        when: fails(2),
        status: "running",
        journal: ["backoff step:a 2"],
        notes: [],
      },
    ],
    [
      "a chunk during the backoff is dropped",
      { given: [started, fails(1)], when: reports(chunk("out")), status: "running", notes: [] },
    ],
    [
      "only the current attempt's chunks are stored",
      {
        given: onSecondAttempt,
        when: reports(chunk("old", 1), chunk("new", 2)),
        status: "running",
        notes: ["chunk new"],
      },
    ],
    [
      "a chunk past the run's total stops the run",
      {
        given: [started, (run) => (run.state.head.valueBytes = limits.runValueBytes)],
        when: reports(chunk("out")),
        status: "stopping",
        error: "too_large",
        journal: ["stop"],
        notes: [],
      },
    ],
  ])("%s", check);

  test("a withdrawal covers the failed attempt's chunks, and not the next attempt's", () => {
    const run = newRun();
    run.play([streaming, fails(1), at(2_000), reports(chunk("out", 2))]);
    const chunks = run.effects.flatMap(({ notes }) => notes).filter(({ type }) => type === "chunk");
    expect(chunks.map(({ seq }) => seq <= run.state.withdrawn.get("step:a")!)).toEqual([true, true, true, false]);
  });
});
