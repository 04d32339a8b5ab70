import { describe, expect, test, vi } from "vitest";
import {
  at,
  type Case,
  cancel,
  check,
  execution,
  failure,
  type Input,
  idle,
  message,
  newRun,
  ok,
  remoteReports,
  reports,
  result,
  start,
  times,
} from "./decisions/run.fixture.ts";
import { queryRunner } from "./dispatch/runner-query.ts";
import { migrate } from "./migration.ts";

vi.mock("./dispatch/runner-query.ts", { spy: true });

const waiting = [reports(start("signal:go")), idle];
const unloadable = { type: "broken", ...failure("BUNDLE_LOAD_FAILED") } as const;
const compensating = [reports(start("step:a", { compensable: true }), result("step:a")), waiting, cancel];

describe("when a run may move", () => {
  /** `during` happens to the run while a runner checks its journal. */
  interface Row {
    given: Input;
    during?: Input;
    compatible?: boolean;
    version: string;
    checks: number;
  }
  test.for<[string, Row]>([
    ["a waiting run moves", { given: waiting, version: "v2", checks: 1 }],
    ["an incompatible journal stays", { given: waiting, compatible: false, version: "v", checks: 1 }],
    ["a running run stays, after three tries", { given: reports(start("step:a")), version: "v", checks: 3 }],
    [
      "a journal that grows during the check is checked again",
      { given: waiting, during: [message("signal", "go"), idle], version: "v2", checks: 2 },
    ],
    [
      "a run whose runner is unreachable stays",
      { given: [reports(start("step:a")), execution({ type: "cut", reason: "Silent." })], version: "v", checks: 3 },
    ],
    ["a compensating run stays", { given: compensating, version: "v", checks: 3 }],
    [
      "a compensating run whose code cannot load moves",
      { given: [compensating, reports(unloadable)], version: "v2", checks: 1 },
    ],
  ])("%s", async ([, { given, during = [], compatible = true, ...expected }]) => {
    const run = newRun();
    run.play(given);
    let checks = 0;
    vi.mocked(queryRunner).mockImplementation(async () => {
      if (++checks === 1) run.play(during);
      return ok(JSON.stringify(compatible ? { compatible } : { compatible, reason: "It diverges." }));
    });
    const answer = await migrate({ state: run.state, tryApply: run.on } as any, {
      workflowId: "w",
      version: "v2",
      policy: {},
    });
    expect({ version: run.state.origin.version, checks }).toEqual(expected);
    expect(answer.compatible).toBe(expected.version === "v2");
  });
});

describe("the move", () => {
  const migrated = (policy = {}): Input => ({ type: "migrated", version: "v2", policy });
  test.for<Case>([
    [
      "a waiting run replays on the new version, in a new execution",
      {
        given: waiting,
        when: migrated(),
        status: "running",
        logs: ["The run moved to version v2."],
        origin: { version: "v2" },
        head: { execution: { epoch: 2 } },
      },
    ],
    [
      "a queued run stays queued",
      { request: { delayMs: 50 }, when: migrated(), status: "queued", head: { execution: undefined } },
    ],
    [
      "the new timeout counts from the run's start",
      { given: waiting, when: at(100, migrated({ timeoutMs: 300 })), status: "running", head: { timerAt: 300 } },
    ],
    [
      "the old code's backoff is dropped",
      {
        given: times(5, reports(unloadable)),
        when: migrated(),
        status: "running",
        head: { trouble: undefined, execution: { retryAt: undefined } },
      },
    ],
    [
      "a remote step's backoff is dropped",
      {
        given: [reports(start("step:a", { remote: true })), idle, times(5, remoteReports(unloadable))],
        when: migrated(),
        status: "running",
        open: { "step:a": { faults: 0, lease: { retryAt: undefined } } },
      },
    ],
  ])("%s", check);
});
