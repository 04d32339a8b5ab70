import { describe, test } from "vitest";
import { at, between, type Case, check, idle, ok, reports, result, start, thrown } from "./run.fixture.ts";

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
