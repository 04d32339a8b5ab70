import { describe, expect, test } from "vitest";
import { type FlowKind, flowAddress } from "../../contracts/actor-addresses.ts";
import type { AdmissionRefusal } from "../../contracts/flow.ts";
import { at, type Case, cancel, check, failure, type Input, reports, returns } from "./run.fixture.ts";

const concurrency = { limit: 1, keyed: false, strategy: "queue" } as const;
const throttle = { limit: 1, periodMs: 100, keyed: false };
const debounce = { periodMs: 100, keyed: false, collect: false };
const limited = { policy: { concurrency } };
const keyed = { policy: { concurrency: { ...concurrency, keyed: true } } };
const collecting = { input: "7", policy: { debounce: { ...debounce, collect: true } } };
const everyStage = { delayMs: 50, policy: { concurrency, throttle, debounce } };

const coordinator = (kind: FlowKind, key = "") => flowAddress(kind, { tenant: "t", environment: "e" }, "w", key);
const admitted = (kind: FlowKind, input?: string): Input => ({
  type: "admitted",
  coordinator: coordinator(kind),
  input,
});
const refused = (kind: FlowKind, code: AdmissionRefusal["code"], supersededBy?: string): Input => ({
  type: "turned-away",
  refusal: { gate: coordinator(kind), code, message: "No.", supersededBy },
});

describe("admission stages", () => {
  test.for<Case>([
    [
      "a run with no policy starts at once, and calls nobody",
      { status: "running", head: { started: { at: 0 }, execution: { epoch: 1 } }, waitingOn: null },
    ],
    [
      "a delayed run waits with a timer, and with no execution",
      {
        request: { delayMs: 50 },
        status: "queued",
        head: { timerAt: 50, execution: undefined },
        waitingOn: { type: "delay", until: 50 },
      },
    ],
    ["an early alarm does not end the delay", { request: { delayMs: 50 }, when: at(49), status: "queued" }],
    [
      "the run starts when its delay ends",
      { request: { delayMs: 50 }, when: at(50), status: "running", head: { started: { at: 50 } } },
    ],
    [
      "a delay is capped at the last valid date",
      { request: { delayMs: 9e15 }, status: "queued", head: { timerAt: 8.64e15 } },
    ],
    [
      "debounce follows the delay, and the run arrives when the delay ends",
      {
        request: everyStage,
        when: at(70),
        status: "queued",
        calls: ["debounce.enter"],
        sent: [{ arrivedAt: 50 }],
        waitingOn: { type: "debounce" },
      },
    ],
    [
      "concurrency follows debounce",
      {
        request: everyStage,
        given: at(50),
        when: admitted("debounce"),
        status: "queued",
        calls: ["slots.enter"],
        waitingOn: { type: "concurrency" },
      },
    ],
    [
      "the throttle follows concurrency",
      {
        request: everyStage,
        given: [at(50), admitted("debounce")],
        when: admitted("slots"),
        status: "queued",
        calls: ["throttle.enter"],
        head: { slot: coordinator("slots") },
        waitingOn: { type: "throttle" },
      },
    ],
    [
      "the throttle's admission starts the run",
      {
        request: everyStage,
        given: [at(50), admitted("debounce"), admitted("slots")],
        when: admitted("throttle"),
        status: "running",
        head: { admission: undefined },
      },
    ],
    [
      "a repeated admission does not pass the next stage",
      {
        request: everyStage,
        given: [at(50), admitted("debounce")],
        when: admitted("debounce"),
        status: "queued",
        waitingOn: { type: "concurrency" },
      },
    ],
    [
      "a request carries the policy, the priority and whether a parent waits",
      {
        request: { ...limited, priority: 3, notify: { to: { kind: "run", name: "t/e/p" }, key: "child:w" } },
        status: "queued",
        calls: ["slots.enter"],
        sent: [{ runId: "r", concurrency, priority: 3, isChild: true }],
      },
    ],
    [
      "a concurrency key with no policy is a limit of one",
      {
        request: { concurrencyKey: "k" },
        status: "queued",
        calls: ["slots.enter"],
        sent: [{ concurrency: { limit: 1 } }],
        waitingOn: { name: "k" },
      },
    ],
    [
      "the coordinator's explanation is shown",
      {
        request: { policy: { throttle } },
        when: { type: "queued", stage: "throttle", until: 90, detail: "Two wait." },
        status: "queued",
        waitingOn: { until: 90, message: expect.stringContaining("Two wait.") },
      },
    ],
    [
      "an explanation from an earlier stage is ignored",
      {
        request: limited,
        when: { type: "queued", stage: "debounce", until: 90 },
        status: "queued",
        waitingOn: { until: undefined },
      },
    ],
    [
      "a collecting debounce is sent the input",
      { request: collecting, status: "queued", calls: ["debounce.enter"], sent: [{ input: "7" }] },
    ],
    [
      "the collected list replaces the input",
      {
        request: collecting,
        when: admitted("debounce", "[6,7]"),
        status: "running",
        origin: { input: "[6,7]", collected: true },
      },
    ],
    ["a collected batch is not debounced again", { request: { ...collecting, collected: true }, status: "running" }],
    [
      "a resumed run is not debounced again",
      { request: { policy: { debounce }, source: { type: "resume", id: "q" } }, status: "running" },
    ],
  ])("%s", check);
});

describe("flow-control keys", () => {
  const noRunner: Input = { type: "keys", answer: { problem: "No runner." } };
  test.for<Case>([
    [
      "a keyed policy waits for a runner to compute the key",
      { request: keyed, status: "queued", head: { admission: { stage: "keys" } }, waitingOn: { type: "runner" } },
    ],
    [
      "the trigger's own key needs no runner",
      { request: { ...keyed, concurrencyKey: "k" }, status: "queued", calls: ["slots.enter"] },
    ],
    [
      "the computed key picks the coordinator",
      {
        request: keyed,
        when: { type: "keys", answer: { keys: { concurrency: "k" } } },
        status: "queued",
        calls: ["slots.enter"],
        head: { concurrencyKey: "k", admission: { gate: coordinator("slots", "k") } },
      },
    ],
    [
      "a key function that throws fails the run",
      { request: keyed, when: { type: "keys", answer: { failure: failure() } }, status: "failed", error: "BOOM" },
    ],
    [
      "with no runner, the run asks again later",
      {
        request: keyed,
        when: noRunner,
        status: "queued",
        head: { timerAt: 200 },
        waitingOn: { message: expect.stringContaining("No runner.") },
      },
    ],
    [
      "the pause grows with the run's age, up to ten seconds",
      { request: keyed, when: at(100_000, noRunner), status: "queued", head: { timerAt: 110_000 } },
    ],
    [
      "the pause ends at its timer",
      {
        request: keyed,
        given: noRunner,
        when: at(200),
        status: "queued",
        head: { admission: { stage: "keys", until: undefined } },
      },
    ],
  ])("%s", check);
});

describe("leaving a coordinator", () => {
  const twoStages = { policy: { concurrency, throttle } };
  test.for<Case>([
    [
      "a refusal cancels a queued run",
      {
        request: limited,
        when: refused("slots", "rejected"),
        status: "cancelled",
        error: "rejected",
        calls: ["slots.leave"],
      },
    ],
    [
      "a late refusal leaves an admitted run running",
      { request: limited, given: admitted("slots"), when: refused("slots", "deadlock"), status: "running" },
    ],
    [
      "a slot's holder can be superseded",
      {
        request: limited,
        given: admitted("slots"),
        when: refused("slots", "superseded", "newer"),
        status: "cancelled",
        journal: ["stop"],
        calls: ["slots.leave"],
        head: { stop: { supersededBy: "newer" } },
      },
    ],
    [
      "a debounce cannot supersede a run that it has admitted",
      {
        request: { policy: { debounce } },
        given: admitted("debounce"),
        when: refused("debounce", "superseded"),
        status: "running",
      },
    ],
    [
      "a completed run frees its slot",
      {
        request: limited,
        given: admitted("slots"),
        when: reports(returns()),
        status: "completed",
        calls: ["slots.leave"],
      },
    ],
    [
      "a cancel leaves both the queue and the slot",
      {
        request: twoStages,
        given: admitted("slots"),
        when: cancel,
        status: "cancelled",
        calls: ["throttle.leave", "slots.leave"],
      },
    ],
    [
      "a cancelled run is not admitted",
      {
        request: limited,
        given: cancel,
        when: admitted("slots"),
        status: "cancelled",
        head: { slot: undefined, started: undefined },
      },
    ],
  ])("%s", check);
});
