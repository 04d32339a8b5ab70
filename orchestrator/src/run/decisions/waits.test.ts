import { limits } from "@stepwell/sdk/values";
import { describe, expect, test } from "vitest";
import { at, type Case, check, type Input, idle, message, reports, returns, start } from "./run.fixture.ts";

const waits = (key: string, spec = {}): Input => [reports(start(key, spec)), idle];

describe("timers", () => {
  const sleeping = waits("sleep:nap", { timeoutMs: 5_000 });
  test.for<Case>([
    [
      "a sleep makes the run wait",
      {
        when: sleeping,
        status: "waiting",
        journal: ["start sleep:nap"],
        waitingOn: { type: "sleep", name: "nap", until: 5_000 },
      },
    ],
    [
      "an idle execution is closed after about a second",
      { given: sleeping, when: at(1_002), status: "waiting", head: { execution: undefined, timerAt: 5_000 } },
    ],
    ["a sleep does not end early", { given: sleeping, when: at(4_999), status: "waiting" }],
    [
      "the end of a sleep opens a new execution",
      {
        given: sleeping,
        when: at(5_000),
        status: "running",
        journal: ["settle sleep:nap ok"],
        head: { execution: { epoch: 2 } },
      },
    ],
    [
      "a short sleep wakes the idle execution",
      {
        given: waits("sleep:nap", { timeoutMs: 10 }),
        when: at(10),
        status: "running",
        journal: ["settle sleep:nap ok"],
        head: { execution: { epoch: 1 } },
      },
    ],
    [
      "a sleep until a past time ends at once",
      {
        when: at(10, reports(start("sleep:nap", { until: 5 }))),
        status: "running",
        journal: ["start sleep:nap", "settle sleep:nap ok"],
      },
    ],
    [
      "overdue timers fire in the order they came due",
      {
        given: reports(
          start("sleep:b", { until: 20 }),
          start("signal:a", { until: 10 }),
          start("sleep:c", { until: 99 }),
        ),
        when: at(30),
        status: "running",
        journal: ["settle signal:a timeout", "settle sleep:b ok"],
        head: { timerAt: 99 },
      },
    ],
    [
      "the run's timeout fails it",
      {
        request: { policy: { timeoutMs: 3_000 } },
        given: sleeping,
        when: at(3_000),
        status: "failed",
        error: "TIMEOUT",
        journal: ["stop"],
      },
    ],
    [
      "the run's timeout counts from its start, not its trigger",
      {
        request: { delayMs: 500, policy: { timeoutMs: 100 } },
        when: at(500),
        status: "running",
        head: { timerAt: 600 },
      },
    ],
  ])("%s", check);
});

describe("messages and the inbox", () => {
  const cancelled = reports({ type: "cancel", key: "signal:go" });
  const paid = (json: object) => message("event", "paid", JSON.stringify(json));
  test.for<Case>([
    [
      "a signal settles its wait",
      {
        given: waits("signal:go"),
        when: message("signal", "go"),
        status: "running",
        journal: ["settle signal:go ok 1"],
      },
    ],
    [
      "a token's payload settles the wait with that token id",
      {
        given: waits("token:approval", { name: "tok" }),
        when: message("token", "tok"),
        status: "running",
        journal: ["settle token:approval ok 1"],
      },
    ],
    [
      "a message with another name or channel settles nothing",
      { given: waits("signal:go"), when: [message("signal", "halt"), message("event", "go")], status: "waiting" },
    ],
    [
      "early messages are read oldest first, once each",
      {
        given: [message("signal", "go", "1"), message("signal", "go", "2")],
        when: reports(start("signal:go"), start("signal:go#2"), start("signal:go#3")),
        status: "running",
        journal: [
          "start signal:go",
          "settle signal:go ok 1",
          "start signal:go#2",
          "settle signal:go#2 ok 2",
          "start signal:go#3",
        ],
      },
    ],
    [
      "a message goes to the oldest wait only",
      {
        given: reports(start("signal:go"), start("signal:go#2")),
        when: message("signal", "go"),
        status: "running",
        journal: ["settle signal:go ok 1"],
      },
    ],
    [
      "a wait that continues after an invalid payload keeps its place",
      {
        given: reports(start("signal:go#2"), start("signal:go#3", { continues: "signal:go" })),
        when: message("signal", "go"),
        status: "running",
        journal: ["settle signal:go#3 ok 1"],
      },
    ],
    [
      "the body can cancel a wait",
      { given: waits("signal:go"), when: cancelled, status: "running", journal: ["settle signal:go cancelled"] },
    ],
    [
      "a cancel returns an unseen message to another open wait",
      {
        given: [reports(start("signal:go"), start("signal:go#2")), message("signal", "go")],
        when: cancelled,
        status: "running",
        journal: ["settle signal:go#2 ok 1"],
      },
    ],
    [
      "a message that the body has seen does not come back",
      {
        given: [waits("signal:go"), message("signal", "go"), waits("signal:go#2")],
        when: cancelled,
        status: "waiting",
      },
    ],
    [
      "a match compares nested paths, whatever the order of keys",
      {
        given: waits("event:paid", { match: { "order.id": { a: 1, b: 2 } } }),
        when: paid({ order: { id: { b: 2, a: 1 } } }),
        status: "running",
        journal: ['settle event:paid ok {"order":{"id":{"b":2,"a":1}}}'],
        calls: ["events.unsubscribe"],
      },
    ],
    [
      "every path must match, in type as well as in text",
      {
        given: waits("event:paid", { match: { id: 1, shop: "x" } }),
        when: [paid({ id: 1 }), paid({ id: "1", shop: "x" })],
        status: "waiting",
      },
    ],
    [
      "a wait passes over kept messages that do not match, and needs no subscription",
      {
        given: [paid({ id: 1 }), paid({ id: 2 })],
        when: reports(start("event:paid", { match: { id: 2 } })),
        status: "running",
        journal: ["start event:paid", 'settle event:paid ok {"id":2}'],
      },
    ],
    [
      "an ended run refuses messages",
      { given: reports(returns()), when: message("signal", "go"), refusal: "conflict", status: "completed" },
    ],
    [
      "a payload past the run's total is refused",
      {
        given: [waits("signal:go"), (run) => (run.state.head.valueBytes = limits.runValueBytes)],
        when: message("signal", "go"),
        refusal: "too_large",
        status: "waiting",
      },
    ],
  ])("%s", check);
});

describe("event subscriptions", () => {
  const key = "event:paid";
  const asked = waits(key, { timeoutMs: 100 });
  const answered = (state: "open" | "searching"): Input => ({
    type: "subscribed",
    key,
    answer: { state, searched: 40 },
  });
  const offer = (rest = {}): Input => ({
    type: "offer",
    offer: { number: 1, key, eventType: "paid", position: 70, payload: "1", ...rest },
  });
  const settled = ["settle event:paid ok 1"];
  test.for<Case>([
    [
      "a wait subscribes from the run's creation",
      {
        when: at(50, asked),
        status: "waiting",
        journal: ["start event:paid"],
        calls: ["events.subscribe"],
        sent: [{ key, eventType: "paid", after: -1, since: 0 }],
      },
    ],
    [
      "a run that an event started looks only past that event",
      {
        request: { eventsAfter: 9 },
        when: asked,
        status: "waiting",
        journal: ["start event:paid"],
        calls: ["events.subscribe"],
        sent: [{ after: 9, since: undefined }],
      },
    ],
    [
      "an unfinished search goes on from where it stopped",
      {
        given: asked,
        when: answered("searching"),
        status: "waiting",
        calls: ["events.subscribe"],
        sent: [{ after: 40, number: 2 }],
      },
    ],
    ["a wait cannot time out before the search has ended", { given: asked, when: at(200), status: "waiting" }],
    [
      "a wait times out once the search has found nothing",
      {
        given: [asked, at(200)],
        when: answered("open"),
        status: "running",
        journal: ["settle event:paid timeout"],
        calls: ["events.unsubscribe"],
      },
    ],
    [
      "an offer settles the wait, and has ended its subscription",
      { given: [asked, answered("open")], when: offer(), status: "running", journal: settled },
    ],
    [
      "an offer that overtakes the answer must still unsubscribe",
      { given: asked, when: offer(), status: "running", journal: settled, calls: ["events.unsubscribe"] },
    ],
    [
      "the next wait looks only past the last event",
      {
        given: [asked, offer()],
        when: waits("event:paid#2"),
        status: "waiting",
        journal: ["start event:paid#2"],
        calls: ["events.subscribe"],
        sent: [{ after: 70 }],
      },
    ],
    [
      "a repeated offer is ignored",
      { given: [asked, offer(), waits("event:paid#2")], when: offer(), status: "waiting" },
    ],
    [
      "an offer of an expired event subscribes again",
      {
        given: [asked, answered("open")],
        when: offer({ payload: undefined }),
        status: "waiting",
        calls: ["events.subscribe"],
        sent: [{ after: 70 }],
      },
    ],
    [
      "the run's end unsubscribes its open waits",
      { given: asked, when: reports(returns()), status: "completed", calls: ["events.unsubscribe"] },
    ],
  ])("%s", check);
});

describe("waitingOn", () => {
  const signals = Array.from({ length: 12 }, (_, n) => start(`signal:s${n}`));
  test.for<[string, Input, object]>([
    ["a signal, by its name", waits("signal:go#2"), { type: "signal", name: "go", count: undefined }],
    ["an event, with its match", waits("event:paid", { match: { id: 1 } }), { type: "event", match: { id: 1 } }],
    [
      "a token, with its id",
      waits("token:approval", { name: "tok" }),
      { type: "token", name: "approval", tokenId: "tok" },
    ],
    ["a child, with its run", waits("child:ship"), { type: "child", runId: expect.stringMatching(/^run_/) }],
    [
      "the oldest of many waits, nine others and the count",
      [reports(...signals), idle],
      { name: "s0", count: 12, others: Array(9).fill({ type: "signal" }) },
    ],
  ])("names %s", ([title, given, waitingOn]) => check([title, { given, when: at(0), status: "waiting", waitingOn }]));
});
