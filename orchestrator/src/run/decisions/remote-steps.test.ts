import { describe, expect, test } from "vitest";
import {
  at,
  between,
  type Case,
  check,
  crashed,
  failure,
  type Input,
  idle,
  remote,
  remoteReports,
  reports,
  result,
  start,
  thrown,
  times,
} from "./run.fixture.ts";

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
      "a step that is attached again is running, before it has more to report",
      { given: [isolated, begun, cut], when: remoteReports(), status: "running" },
    ],
    [
      "the start of a seeded step on the way does not mean that this one began",
      {
        given: [isolated, remoteReports(start("step:b", { remote: true }))],
        when: remote({ type: "gone" }),
        status: "running",
        open: { "step:a": { losses: 0.25 } },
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
