import { inlineRunners } from "@stepwell/infra/inline-runners";
import { actorKinds, createEngine } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { hasEnded, journalPage, logPage, type Report, report, run, runFrame, stepPage } from "@stepwell/sdk/wire";
import type { Launcher } from "@stepwell/step-runner/executor";
import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";

// For a longer search: SEED=2 RUNS=2000 npx vitest run tests/engine/reports
const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 100);

const scope = { tenant: "t", environment: "e" };
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const is = fc.constant;
const kinds = ["step", "compensation", "sleep", "event", "signal", "token", "child"] as const;
const name = fc.constantFrom("a", "a#2", "__proto__", "constructor");
const address = fc.oneof(name, fc.constantFrom("", "#", "a#x", "\0", "\ud800", "a:b"));
const keyOf = (kind: string) => address.map((text) => `${kind}:${text}`);
const key = fc.oneof(keyOf("step"), fc.constantFrom(...kinds, "", "__proto__").chain(keyOf));
const count = fc.constantFrom(1, 1, 1, 0, 2, 1_000, Number.MAX_SAFE_INTEGER);
const time = fc.oneof(count, is(-1), is(Number.MIN_SAFE_INTEGER));
const packed = fc.constantFrom("", "1", '{"__proto__":1}', "{", '1\n{"values":["map"]}', "1\n[", "1\n7", "\n");
const error = fc.record({ name: address, message: address, code: maybe(address), step: maybe(address) });
const outcome = fc.oneof(
  fc.record({ status: is("ok"), value: packed }),
  fc.record({ status: is("error"), error, value: maybe(packed) }),
  fc.record({ status: fc.constantFrom("timeout", "cancelled") }),
);
const flag = maybe(is(true));
const spec = (kind: string) =>
  fc.record({
    ...{ kind: is(kind), name, attempt: count, timeoutMs: fc.constantFrom(0, 1_000, 86_400_000), until: maybe(time) },
    ...{
      compensable: flag,
      remote: flag,
      continues: maybe(key),
      workflowId: name,
      input: packed,
      detach: fc.boolean(),
    },
    retry: maybe(
      fc.record({ maxAttempts: is(2), initialMs: count, factor: fc.constantFrom(1, 1e308), maxDelayMs: count }),
    ),
    match: maybe(fc.dictionary(name, fc.jsonValue({ maxDepth: 1 }), { maxKeys: 2, noNullPrototype: true })),
    policy: is({}),
  });
const origin = { key: maybe(key), attempt: maybe(count), said: maybe(count) };
const start = fc
  .constantFrom("step", "step", ...kinds)
  .chain((kind) => fc.record({ type: is("start"), key: keyOf(kind), spec: spec(kind), lateMs: maybe(count) }));
const advice = maybe(fc.record({ maxAttempts: maybe(count), retryAfterMs: maybe(count) }));
const result = fc.record({ type: is("result"), key, attempt: count, outcome, durationMs: count, advice });
const ending = fc.oneof(
  fc.record({ type: is("return"), outcome }),
  fc.record({ type: is("broken"), error, value: maybe(packed) }),
  fc.record({ type: fc.constantFrom("crashed", "unavailable"), reason: address, timedOut: maybe(fc.array(key)) }),
);

/** Each fits the protocol. Together they make no sense, as tenant code that has taken over its process could arrange. */
const anyReport: fc.Arbitrary<Report> = fc
  .oneof(
    { arbitrary: start, weight: 6 },
    { arbitrary: result, weight: 3 },
    fc.record({ type: is("input"), value: maybe(packed) }),
    fc.record({ type: is("cancel"), key }),
    fc.record({ type: is("log"), ...origin, level: is("info"), message: address, data: maybe(packed) }),
    fc.record({ type: is("progress"), ...origin, progress: fc.record({ current: time }) }),
    fc.record({ type: is("chunk"), ...origin, name, value: packed }),
    fc.record({ type: is("idle"), seen: fc.nat(8) }),
    fc.record({ type: is("queued"), reason: address }),
    ending,
  )
  .map((candidate) => report.parse(candidate));

/** Chance would seldom bring a result for a step that is open, so some starts are followed by one. */
const anyReports = fc
  .array(fc.tuple(anyReport, maybe(result)), { maxLength: 16, size: "max" })
  .map((pairs) =>
    pairs.flatMap(([first, next]) =>
      next && first.type === "start" && "attempt" in first.spec
        ? [first, report.parse({ ...next, key: first.key, attempt: first.spec.attempt })]
        : [first],
    ),
  );

test("whatever a runner reports, its run can be read, indexed, cancelled and deleted", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const property = fc.asyncProperty(anyReports, async (reports) => {
    const scripts = [reports];
    // Later executions, such as a child's or the one that compensates, end at once.
    const launcher: Launcher = (_open, send) => {
      const script = scripts.shift() ?? [{ type: "return", outcome: { status: "ok", value: "" } }];
      queueMicrotask(() => {
        for (const item of script) send(item);
      });
      return { feed() {}, abort() {}, close() {} };
    };
    const runners = inlineRunners(launcher);
    const [indexed, faults]: unknown[][] = [[], []];
    const services = {
      runners,
      index: async (update) => void indexed.push(update.run),
      log: (level, ...rest) => level === "error" && faults.push(rest),
    };
    const host = createSqliteHost({ connection: openLibsql(":memory:"), kinds: actorKinds, services });
    const engine = createEngine(host.call);
    const ref = { scope, runId: "r" };
    const read = async () => {
      stepPage.parse(await engine.steps(ref, { timeline: true }));
      logPage.parse(await engine.logs(ref, {}));
      journalPage.parse(await engine.journal(ref, {}));
      for (const frame of (await engine.feed(ref, { after: 0, waitMs: 0 })).frames) runFrame.parse(frame);
      return run.parse(await engine.get(ref));
    };
    try {
      await engine.trigger(scope, { ...ref, workflowId: "w", version: "v", policy: {}, input: "" });
      await vi.advanceTimersByTimeAsync(100);
      if (!hasEnded((await read()).status)) await engine.cancel(ref);
      // An execution that has gone quiet is for its supervisor to end, and there is none here.
      runners.close();
      await vi.advanceTimersByTimeAsync(120_000);
      expect((await read()).status).toSatisfy(hasEnded);
      await engine.delete(ref);
      for (const update of indexed) run.parse(update);
      expect(faults).toEqual([]);
    } finally {
      runners.close();
      host.close();
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
});
