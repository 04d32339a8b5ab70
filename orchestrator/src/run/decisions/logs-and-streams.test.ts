import { limits } from "@stepwell/sdk/values";
import { MAX_RUN_WARNINGS, type Report } from "@stepwell/sdk/wire";
import { describe, expect, test } from "vitest";
import { at, type Case, check, execution, newRun, reports, result, start, thrown, times } from "./run.fixture.ts";

const retry = { maxAttempts: 3, initialMs: 1_000, factor: 10, maxDelayMs: 5_000 };
const started = reports(start("step:a", { retry }));
const fails = (attempt: number, rest = {}) => reports(result("step:a", thrown(), { attempt, ...rest }));
const onSecondAttempt = [started, fails(1), at(2_000)];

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
