import type { Outcome } from "@stepwell/sdk/wire";
import { describe, expect, test } from "vitest";
import { at, type Case, cancel, check, type Input, idle, ok, reports, returns, start, thrown } from "./run.fixture.ts";

const waits = (key: string, spec = {}): Input => [reports(start(key, spec)), idle];

describe("children", () => {
  const key = "child:ship";
  const ended =
    (outcome: Outcome, runId?: string): Input =>
    (run) =>
      run.on({ type: "child-ended", key, outcome, runId: runId ?? (run.state.operations.get(key) as any).runId });
  const created: Input = { type: "child-answered", key, answer: { value: null } };
  const refuses = (code: "conflict" | "not_found"): Input => ({
    type: "child-answered",
    key,
    answer: { refusal: { code, message: "No." } },
  });
  const toParent = { notify: { to: { kind: "run", name: "t/e/p" }, key } } as const;
  test.for<Case>([
    [
      "a child gets its parent's version, labels and priority",
      {
        request: { labels: { a: "b" }, priority: 2 },
        when: waits(key),
        status: "waiting",
        journal: ["start child:ship"],
        calls: ["run.create"],
        sent: [
          {
            workflowId: "ship",
            version: "v",
            labels: { a: "b" },
            priority: 2,
            depth: 1,
            notify: { to: { name: "t/e/r" }, key },
          },
        ],
      },
    ],
    ["a child's creation does not settle it", { given: waits(key), when: created, status: "waiting" }],
    [
      "a child's output settles it",
      { given: waits(key), when: ended(ok()), status: "running", journal: ["settle child:ship ok 1"] },
    ],
    [
      "a child's error settles it",
      { given: waits(key), when: ended(thrown()), status: "running", journal: ["settle child:ship error BOOM"] },
    ],
    ["another run's end is ignored", { given: waits(key), when: ended(ok(), "other"), status: "waiting" }],
    [
      "a refused creation is the child's error",
      {
        given: waits(key),
        when: refuses("not_found"),
        status: "running",
        journal: ["settle child:ship error not_found"],
      },
    ],
    [
      "a detached child has no depth, and reports to nobody",
      {
        when: waits(key, { detach: true }),
        status: "waiting",
        journal: ["start child:ship"],
        calls: ["run.create"],
        sent: [{ depth: undefined, notify: undefined }],
      },
    ],
    [
      "a detached child settles with its id once it is created",
      {
        given: waits(key, { detach: true }),
        when: created,
        status: "running",
        journal: [expect.stringContaining('settle child:ship ok {"runId":"run_')],
      },
    ],
    [
      "a stopping parent cancels its child, and waits past the grace period",
      {
        given: waits(key),
        when: [cancel, at(60_000)],
        status: "stopping",
        journal: ["stop"],
        calls: ["run.cancel"],
        waitingOn: { type: "child", message: expect.stringContaining("to stop") },
      },
    ],
    [
      "a child that ended before the cancel is still waited for",
      { given: [waits(key), cancel], when: refuses("conflict"), status: "stopping" },
    ],
    [
      "the parent ends once its child has",
      {
        given: [waits(key), cancel],
        when: ended(thrown("cancelled")),
        status: "cancelled",
        journal: ["settle child:ship error cancelled"],
      },
    ],
    [
      "a detached child is not cancelled",
      { given: waits(key, { detach: true }), when: cancel, status: "stopping", journal: ["stop"] },
    ],
    [
      "a child sends its parent its output",
      {
        request: toParent,
        when: reports(returns(ok("7"))),
        status: "completed",
        calls: ["run.ended"],
        sent: [{ key, runId: "r", outcome: ok("7") }],
      },
    ],
    [
      "a schedule is told of the end, but not of the output",
      {
        request: { notify: { to: { kind: "schedules", name: "t/e" }, key: "sch" } },
        when: reports(returns()),
        status: "completed",
        calls: ["schedules.ended"],
        sent: [{ outcome: { value: undefined } }],
      },
    ],
  ])("%s", check);
});
