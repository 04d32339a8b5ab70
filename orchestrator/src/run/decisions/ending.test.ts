import { describe, expect, test } from "vitest";
import {
  at,
  type Case,
  cancel,
  check,
  execution,
  failure,
  idle,
  message,
  remoteReports,
  reports,
  result,
  returns,
  start,
  thrown,
} from "./run.fixture.ts";

const inFlight = reports(start("step:a"));
const waiting = [reports(start("signal:go", { timeoutMs: 5_000 })), idle];
const charged = reports(start("step:charge", { compensable: true }), result("step:charge"));

describe("stopping", () => {
  test.for<Case>([
    [
      "a body that returns completes the run",
      {
        when: reports(returns()),
        status: "completed",
        head: { execution: undefined, timerAt: undefined },
        waitingOn: null,
      },
    ],
    [
      "a body that throws fails the run once it is idle",
      { when: [reports(returns(thrown())), idle], status: "failed", error: "BOOM", journal: ["stop"] },
    ],
    [
      "a waiting run is cancelled at once",
      { given: waiting, when: cancel, status: "cancelled", error: "cancelled", journal: ["stop"] },
    ],
    [
      "a step in flight is waited for",
      {
        given: inFlight,
        when: [cancel, at(9_999)],
        status: "stopping",
        journal: ["stop"],
        head: { timerAt: 10_000 },
        waitingOn: { type: "step", name: "a" },
      },
    ],
    [
      "the result of a step in flight is still recorded",
      {
        given: [inFlight, cancel],
        when: [reports(result("step:a")), idle],
        status: "cancelled",
        journal: ["settle step:a ok 1"],
      },
    ],
    [
      "the error of a step in flight is not retried",
      {
        given: [inFlight, cancel],
        when: reports(result("step:a", thrown())),
        status: "stopping",
        journal: ["settle step:a cancelled"],
      },
    ],
    [
      "a step in flight is not repeated if its runner is lost",
      {
        given: [inFlight, cancel],
        when: execution({ type: "gone" }),
        status: "cancelled",
        journal: ["settle step:a cancelled"],
      },
    ],
    [
      "a step in flight is given up after ten seconds",
      { given: [inFlight, cancel], when: at(10_000), status: "cancelled", journal: ["settle step:a cancelled"] },
    ],
    [
      "a step in its backoff is cancelled at once",
      {
        given: [inFlight, reports(result("step:a", thrown())), idle],
        when: cancel,
        status: "cancelled",
        journal: ["stop", "settle step:a cancelled"],
      },
    ],
    [
      "a remote step with no runner yet is cancelled at once",
      {
        given: [reports(start("step:a", { remote: true })), idle],
        when: cancel,
        status: "cancelled",
        journal: ["stop", "settle step:a cancelled"],
      },
    ],
    [
      "a remote step on a runner is waited for",
      {
        given: [reports(start("step:a", { remote: true })), idle, remoteReports(start("step:a"))],
        when: cancel,
        status: "stopping",
        journal: ["stop"],
      },
    ],
    [
      "a step that began before the body heard is recorded, and nothing else begins",
      {
        given: [inFlight, cancel],
        when: reports(start("step:b"), start("signal:go"), start("child:c"), start("compensation:a")),
        status: "stopping",
        journal: ["start step:b"],
      },
    ],
    [
      "waits take no messages and do not time out",
      {
        given: [waiting, inFlight, cancel],
        when: [message("signal", "go"), at(5_000)],
        status: "stopping",
        waitingOn: { type: "step", count: undefined },
      },
    ],
    ["a return does not undo the stop", { given: [inFlight, cancel], when: reports(returns()), status: "stopping" }],
    [
      "the first cause stands",
      {
        given: [inFlight, reports(returns(thrown()))],
        when: [cancel, at(10_000)],
        status: "failed",
        error: "BOOM",
        journal: ["settle step:a cancelled"],
      },
    ],
    ["a second cancel does nothing", { given: cancel, when: cancel, status: "cancelled" }],
    [
      "a completed run refuses a cancel",
      { given: reports(returns()), when: cancel, refusal: "conflict", status: "completed" },
    ],
  ])("%s", check);
});

describe("compensation", () => {
  const compensating = [charged, waiting, cancel];
  const refund = reports(start("compensation:charge"));
  const diverged = reports({ type: "broken", ...failure("REPLAY_DIVERGED") });
  test.for<Case>([
    [
      "a run with a compensable step gets an execution to undo it",
      {
        given: [charged, waiting],
        when: cancel,
        status: "stopping",
        journal: ["stop", "undo"],
        head: { execution: { epoch: 2 } },
      },
    ],
    [
      "compensation waits for steps in flight",
      {
        given: [charged, inFlight, cancel],
        when: at(10_000),
        status: "stopping",
        journal: ["settle step:a cancelled", "undo"],
      },
    ],
    [
      "a step that finishes during the stop is compensated too",
      {
        given: [reports(start("step:a", { compensable: true })), cancel],
        when: [reports(result("step:a")), idle],
        status: "stopping",
        journal: ["settle step:a ok 1 compensable", "undo"],
      },
    ],
    [
      "a step that failed is not compensated",
      {
        given: reports(
          start("step:a", { compensable: true }),
          result("step:a", thrown(), { advice: { maxAttempts: 1 } }),
        ),
        when: [reports(returns(thrown())), idle],
        status: "failed",
        journal: ["stop"],
      },
    ],
    ["a completed run is not compensated", { given: charged, when: reports(returns()), status: "completed" }],
    [
      "only compensations may begin",
      { given: compensating, when: [inFlight, refund], status: "stopping", journal: ["start compensation:charge"] },
    ],
    [
      "a compensation is retried, and has no grace period",
      {
        given: [compensating, refund],
        when: [reports(result("compensation:charge", thrown())), at(60_000)],
        status: "stopping",
        journal: ["backoff compensation:charge 1", "attempt compensation:charge 2"],
      },
    ],
    [
      "a compensation that fails for good is counted",
      {
        given: [compensating, refund],
        when: reports(result("compensation:charge", thrown(), { advice: { maxAttempts: 1 } })),
        status: "stopping",
        journal: ["settle compensation:charge error BOOM"],
        head: { counts: { failedCompensations: 1 } },
      },
    ],
    [
      "a lost runner is replaced",
      {
        given: [compensating, refund],
        when: execution({ type: "gone" }),
        status: "stopping",
        head: { execution: { epoch: 3 } },
      },
    ],
    [
      "the run ends with its first cause when the compensations return",
      {
        given: [compensating, refund],
        when: reports(result("compensation:charge"), returns()),
        status: "cancelled",
        error: "cancelled",
        journal: ["settle compensation:charge ok 1"],
      },
    ],
    [
      "a late error from the body does not end the compensations",
      { given: compensating, when: reports(returns(thrown())), status: "stopping" },
    ],
    [
      "code that diverges fails the run with no compensation, and says so",
      {
        given: charged,
        when: diverged,
        status: "failed",
        error: "REPLAY_DIVERGED",
        journal: ["stop"],
        logs: [expect.stringContaining("left uncompensated")],
      },
    ],
    [
      "a divergence while compensating keeps the first cause",
      { given: compensating, when: diverged, status: "cancelled", error: "cancelled" },
    ],
    [
      "damaged storage fails the run with no compensation",
      {
        given: charged,
        when: { type: "damaged", failure: failure("DAMAGED") },
        status: "failed",
        error: "DAMAGED",
        journal: ["stop"],
      },
    ],
  ])("%s", check);
});

describe("deletion", () => {
  test.for<Case>([
    [
      "an unfinished run ends with no compensation",
      {
        given: [charged, waiting],
        when: { type: "delete", aliases: [] },
        status: "cancelled",
        error: "deleted",
        journal: ["stop"],
        head: { deleted: true },
      },
    ],
    [
      "a finished run keeps its status, and drops every alias",
      {
        request: { alias: "first" },
        given: reports(returns()),
        when: { type: "delete", aliases: ["later"] },
        status: "completed",
        calls: ["run.dropAlias", "run.dropAlias"],
      },
    ],
  ])("%s", check);
});
