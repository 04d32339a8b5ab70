import { describe, expect, test } from "vitest";
import type { ResumeRequest } from "../contracts/engine.ts";
import type { Row } from "./decisions/run.fixture.ts";
import {
  at,
  type Case,
  cancel,
  check,
  failure,
  type Input,
  idle,
  message,
  newRun,
  reports,
  result,
  returns,
  start,
  thrown,
} from "./decisions/run.fixture.ts";
import { inheritedPage, resumeRequest } from "./resume.ts";

const done = (name: string, spec = {}) => reports(start(`step:${name}`, spec), result(`step:${name}`));
const failed = (name: string) => reports(result(`step:${name}`, thrown(), { advice: { maxAttempts: 1 } }));
const begun = (key: string, spec = {}) => reports(start(key, spec));
const throwsFrom = (step: string): Input => [
  reports(returns({ status: "error", error: { ...failure().error, step } })),
  idle,
];
const failsAt = (name: string): Input => [begun(`step:${name}`), failed(name), throwsFrom(name)];
const refunded = [
  done("a"),
  done("b", { compensable: true }),
  done("c"),
  failsAt("d"),
  reports(start("compensation:b"), result("compensation:b"), returns()),
];

/** Plans the resume of a run with this history. Gives the new run's request, and the page that it inherits. */
function resume(history: Input, options: Partial<ResumeRequest> = {}) {
  const run = newRun({ input: "1", tags: ["old"] });
  run.play(history);
  const entries = run.effects.flatMap(({ journal }) => journal);
  const store: any = { journal: { after: (after: number) => entries.filter(({ seq }) => seq > after) } };
  const request = resumeRequest(run.state, store, { workflowId: "w", version: "v2", policy: {}, ...options });
  const page = inheritedPage(run.state, store, request.inherit!.plan, 0);
  return { request, when: { type: "inherited", answer: { value: page } } as const };
}

const kept = (...names: string[]) => names.flatMap((name) => [`start step:${name}`, `settle step:${name} ok 1`]);

describe("what a resumed run inherits", () => {
  test.for<[string, Partial<Row> & { history: Input; options?: Partial<ResumeRequest> }]>([
    [
      "the steps before the failed step",
      {
        history: [done("a"), done("b"), failsAt("c")],
        journal: kept("a", "b"),
        head: { counts: { started: 2, completed: 2 } },
      },
    ],
    [
      "only the steps before `fromStep`",
      { history: [done("a"), done("b"), failsAt("c")], options: { fromStep: "b" }, journal: kept("a") },
    ],
    [
      "an earlier error that the body caught",
      { history: [begun("step:a"), failed("a"), failsAt("b")], journal: ["start step:a", "settle step:a error BOOM"] },
    ],
    [
      "a parallel step that succeeded after the failure",
      {
        history: [begun("step:a"), begun("step:b"), failed("b"), reports(result("step:a")), throwsFrom("b")],
        journal: kept("a"),
      },
    ],
    ["not a parallel step that was cancelled", { history: [begun("step:a"), failsAt("b"), at(10_000)], journal: [] }],
    [
      "not a step that began after the failure",
      { history: [begun("step:a"), failed("a"), done("cleanup"), throwsFrom("a")], journal: [] },
    ],
    [
      "nothing from the first compensated step on",
      { history: refunded, journal: kept("a"), origin: { inherit: { renewed: [["step:b", 1]] } } },
    ],
    [
      "a step whose compensation failed, which is still compensable",
      {
        history: [
          done("a", { compensable: true }),
          failsAt("b"),
          reports(
            start("compensation:a"),
            result("compensation:a", thrown(), { advice: { maxAttempts: 1 } }),
            returns(),
          ),
        ],
        journal: ["start step:a", "settle step:a ok 1 compensable"],
        head: { counts: { compensable: 1 } },
      },
    ],
    [
      "an open wait, with its deadline",
      {
        history: [begun("sleep:nap", { timeoutMs: 5_000 }), idle, cancel],
        journal: ["start sleep:nap"],
        head: { timerAt: 5_000 },
      },
    ],
    [
      "an open event wait, which subscribes again",
      { history: [begun("event:paid"), idle, cancel], journal: ["start event:paid"], calls: ["events.subscribe"] },
    ],
    [
      "a message that came while the run was stopping",
      {
        history: [begun("signal:go"), cancel, message("signal", "go"), idle],
        journal: ["start signal:go", "settle signal:go ok 1"],
      },
    ],
    [
      "a seeded output in place of the recorded one",
      {
        history: [done("a"), failsAt("b")],
        options: { seedResults: [["a", "9"]] },
        journal: ["start step:a", "settle step:a ok 9"],
      },
    ],
    [
      "the input and tags, on the new version",
      {
        history: failsAt("a"),
        origin: { input: "1", tags: ["old"], version: "v2", source: { type: "resume", id: "r" } },
      },
    ],
    [
      "not the parsed input, if it is given a new input",
      {
        history: [reports({ type: "input", value: "2" }), failsAt("a")],
        options: { input: "3" },
        origin: { input: "3", parsedInput: undefined },
      },
    ],
  ])("%s", ([title, { history, options, ...row }]) =>
    check([title, { ...resume(history, options), status: "running", ...row }]),
  );
});

describe("fetching the inherited journal", () => {
  const { request, when } = resume([done("a"), failsAt("b")]);
  test.for<Case>([
    [
      "a resumed run asks for it before it starts",
      { request, status: "queued", calls: ["run.bequeath"], sent: [{ after: 0 }] },
    ],
    [
      "it asks for each further page",
      {
        request,
        when: { type: "inherited", answer: { value: { entries: [], next: 7 } } },
        status: "queued",
        calls: ["run.bequeath"],
        sent: [{ after: 7 }],
      },
    ],
    ["a repeated last page is ignored", { request, given: when, when, status: "running" }],
    [
      "it fails if the earlier run is gone",
      {
        request,
        when: { type: "inherited", answer: { refusal: { code: "not_found", message: "Gone." } } },
        status: "failed",
        error: "resume_failed",
      },
    ],
  ])("%s", check);
});

describe("refusals", () => {
  const resumed: Input = {
    type: "resumed",
    runId: "next",
    call: { to: { kind: "run", name: "t/e/next" }, method: "create", argument: {} },
  };
  test.for<[string, Input, Partial<ResumeRequest>, string]>([
    ["a running run", done("a"), {}, "Only a failed or cancelled run"],
    ["a completed run", reports(returns()), {}, "Only a failed or cancelled run"],
    ["an unknown step", failsAt("a"), { fromStep: "z" }, 'no step "z"'],
    ["a second resume without force", [failsAt("a"), resumed], {}, 'resumed already, as "next"'],
  ])("%s", ([, history, options, text]) => expect(() => resume(history, options)).toThrow(text));

  test("a forced second resume gets its own id and idempotency keys", () => {
    const { request } = resume([refunded, resumed], { force: true });
    expect(request.runId).not.toBe(resume(refunded).request.runId);
    expect(request.inherit!.renewed).toEqual([["step:b", 2]]);
  });
});
