import { describe, expect, test } from "vitest";
import {
  at,
  between,
  type Case,
  check,
  crashed,
  execution,
  type Input,
  idle,
  newRun,
  reports,
  result,
  returns,
  start,
  times,
} from "./run.fixture.ts";

const inFlight = reports(start("step:a"));
const placed = execution({ type: "placed", runner: "a" });
const cut = execution({ type: "cut", reason: "Silent." });
const gone = execution({ type: "gone" });
const unplaced = execution({ type: "unplaced", reason: "None is up." });

describe("an execution's lease", () => {
  const batch = (first: number): Input =>
    execution({ type: "reports", first, reports: [start("step:a"), result("step:a")] });
  test.for<Case>([
    [
      "a batch that overlaps stored reports adds only the new ones",
      {
        given: inFlight,
        when: batch(1),
        status: "running",
        journal: ["settle step:a ok 1"],
        head: { execution: { acked: 2 } },
      },
    ],
    [
      "a batch after a gap is ignored",
      { given: placed, when: batch(2), status: "running", head: { execution: { acked: 0 } } },
    ],
    [
      "reports after the one that ends the execution are ignored",
      { when: reports(returns(), start("step:a")), status: "completed" },
    ],
    [
      "an idle report that has missed an entry is ignored",
      {
        given: reports(start("sleep:nap", { timeoutMs: 10 })),
        when: reports({ type: "idle", seen: 0 }),
        status: "running",
      },
    ],
    [
      "a cut connection keeps the lease, and reconnects soon",
      {
        given: inFlight,
        when: cut,
        status: "waiting",
        head: { execution: { epoch: 1, runner: "a" }, timerAt: 50 },
        waitingOn: { type: "runner" },
      },
    ],
    [
      "any answer makes the runner reachable again",
      {
        given: [inFlight, cut],
        when: reports(),
        status: "running",
        head: { execution: { epoch: 1, lostAt: undefined } },
      },
    ],
    [
      "a runner that never answered keeps its lease for under a second",
      { given: [placed, cut], when: at(999, cut), status: "queued", head: { execution: { epoch: 1 } } },
    ],
    [
      "after a second such a runner is replaced, and no loss is counted",
      {
        given: [placed, cut],
        when: at(1_000, cut),
        status: "queued",
        head: { execution: { epoch: 2, avoid: "a" }, trouble: { losses: 0 } },
      },
    ],
    [
      "an idle execution that is cut is just dropped",
      {
        given: [reports(start("signal:go")), idle],
        when: cut,
        status: "waiting",
        head: { execution: undefined, trouble: undefined },
      },
    ],
    [
      "a lost runner's step keeps its attempt",
      {
        given: inFlight,
        when: gone,
        status: "running",
        head: { execution: { epoch: 2, avoid: "a" } },
        open: { "step:a": { attempt: 1, losses: 1 } },
      },
    ],
    [
      "a loss before any report does not count against the step",
      { given: [inFlight, gone], when: gone, status: "running", open: { "step:a": { losses: 1 } } },
    ],
    [
      "the third loss makes the step remote and isolated",
      {
        given: times(2, [inFlight, gone]),
        when: [inFlight, gone],
        status: "running",
        journal: ["attempt step:a 1 remote"],
        open: { "step:a": { isolate: true, lease: { retryAt: between(500, 2_000) } } },
      },
    ],
  ])("%s", check);
});

describe("faults", () => {
  const twoSteps = reports(start("step:a"), start("step:b"));
  const rebalanced = reports({ type: "unavailable", reason: "Busy.", rebalancing: true });
  test.for<Case>([
    [
      "with no runner a new run is queued, says why, and tries again at once",
      {
        when: unplaced,
        status: "queued",
        waitingOn: { type: "runner", until: undefined, message: "Waiting for a runner. None is up." },
      },
    ],
    [
      "the second failed dispatch backs off",
      { when: times(2, unplaced), status: "queued", waitingOn: { until: between(50, 100) } },
    ],
    [
      "the backoff stays within 3 s for thirty faults",
      { when: times(30, unplaced), status: "queued", waitingOn: { until: between(1_500, 3_000) } },
    ],
    [
      "the backoff grows to 30 s after thirty faults",
      { when: times(31, unplaced), status: "queued", waitingOn: { until: between(15_000, 30_000) } },
    ],
    [
      "the backoff ends at its timer",
      { given: times(2, unplaced), when: at(100), status: "queued", head: { execution: { retryAt: undefined } } },
    ],
    [
      "a step's result clears the count of faults",
      {
        given: [times(5, unplaced), inFlight],
        when: reports(result("step:a")),
        status: "running",
        journal: ["settle step:a ok 1"],
        head: { trouble: undefined },
      },
    ],
    [
      "a run in the runner's queue is queued",
      { when: reports({ type: "queued", reason: "Full." }), status: "queued", waitingOn: { type: "runner" } },
    ],
    [
      "a stalled body waits on itself, even if it logs",
      {
        when: reports(
          { type: "queued", reason: "Awaits.", stalled: true },
          { type: "log", level: "info", message: "Tick" },
        ),
        status: "waiting",
        waitingOn: { type: "body", message: "Awaits." },
      },
    ],
    [
      "a draining runner is avoided, and the step is not blamed",
      {
        given: inFlight,
        when: reports({ type: "unavailable", reason: "Draining." }),
        status: "waiting",
        head: { execution: { avoid: "a" } },
        open: { "step:a": { attempt: 1, losses: undefined } },
      },
    ],
    [
      "a step that is handed back clears its run of earlier losses",
      {
        given: [times(2, gone), inFlight],
        when: reports({ type: "unavailable", reason: "Draining." }),
        status: "waiting",
        head: { trouble: { losses: 0 } },
      },
    ],
    [
      "a move that spreads load is no fault, however often it comes",
      {
        given: inFlight,
        when: times(3, rebalanced),
        status: "running",
        head: { execution: { epoch: 4, problem: undefined, retryAt: undefined, avoid: undefined }, trouble: undefined },
        open: { "step:a": { attempt: 1, losses: undefined, remote: undefined } },
      },
    ],
    [
      "a starved body may stay on its runner",
      {
        when: reports({ type: "unavailable", reason: "Starved.", moves: 2 }),
        status: "waiting",
        head: { execution: { avoid: undefined }, trouble: { moves: 2 } },
        waitingOn: { type: "body" },
      },
    ],
    [
      "after a crash, each step in flight is repeated remotely",
      {
        given: twoSteps,
        when: reports(crashed()),
        status: "running",
        journal: ["attempt step:a 1 remote", "attempt step:b 1 remote"],
        head: { trouble: { crashes: 0 } },
      },
    ],
    [
      "after a timeout, only the step that timed out spends an attempt",
      {
        given: twoSteps,
        when: reports(crashed({ timedOut: ["step:a"] })),
        status: "running",
        journal: ["backoff step:a 1"],
        open: { "step:b": { attempt: 1, remote: undefined } },
      },
    ],
    [
      "crashes of shared processes outside any step count as one, and the execution joins its group",
      {
        when: times(5, reports(crashed({ shared: { group: "g" } }))),
        status: "running",
        head: { trouble: { crashes: 1, group: "g" } },
      },
    ],
    [
      "three crashes outside any step are tolerated",
      { when: times(3, reports(crashed())), status: "running", head: { trouble: { crashes: 3 } } },
    ],
  ])("%s", check);

  test("a move that spreads load adds nothing to the run's feed", () => {
    const run = newRun();
    run.play([inFlight, rebalanced, inFlight]);
    expect(run.effects.flatMap(({ notes }) => notes)).toEqual([]);
  });
});
