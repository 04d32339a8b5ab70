import { AsyncLocalStorage } from "node:async_hooks";
import { endpoint, RetryableError, workflow } from "@stepwell/sdk";
import { manifest } from "@stepwell/sdk/wire";
import { expect, test, vi } from "vitest";
import * as z from "zod";
import { describeBundle } from "../definitions/manifest.ts";
import { portableHost } from "../host.ts";
import { createLauncher } from "../launcher.ts";
import { signatures } from "./signatures.ts";
import { mistakesIn, mistakesInError } from "./warn-on-ignored.ts";

const run = () => new Response();
const warningsOf = (options: object) => describeBundle({ a: workflow({ id: "a", run, ...options }) }).warnings;

test.each([
  [{ timout: "1h" }, 'There is no option "timout". Did you mean "timeout"?'],
  [{ retries: 3 }, 'Did you mean "retry.maxAttempts"? It counts the first attempt.'],
  [{ max_retries: 3 }, 'Did you mean "retry.maxAttempts"?'],
  [{ maxAttempts: 3 }, 'Did you mean "retry.maxAttempts"?'],
  [{ "retry.maxAttempts": 3 }, "retry: { maxAttempts }"],
  [{ retry: { backoff: "1s" } }, 'no option "retry.backoff". Did you mean "retry.initial" or "retry.factor"?'],
  [{ retry: { timeout: "1s" } }, 'Did you mean "timeout"?'],
  [{ retry: 5 }, '"retry" must be an object, such as { maxAttempts: 5 }, not a number.'],
  [{ retry: false }, '"retry" must be an object'],
  [{ cron: "* * * * *" }, 'Did you mean "schedule.cron"?'],
  [{ limit: 1 }, 'Did you mean "concurrency.limit" or "throttle.limit"?'],
  [{ rateLimit: {} }, 'Did you mean "throttle"?'],
  [{ compensate() {} }, "It belongs to ctx.step()."],
  [{ public: true }, "It belongs to endpoint()."],
  [{ concurrency: 0 }, '"concurrency" must be an object'],
  [{ concurrency: { limit: 1, stratgy: "reject" } }, 'Did you mean "concurrency.strategy"?'],
  [{ throttle: { limit: 1, period: 1, burst: 2 } }, 'The options of "throttle" are limit, period, key.'],
  [{ debounce: { period: 1, timeout: 2 } }, 'Did you mean "debounce.maxWait"?'],
  [{ debounce: { period: 1, collect: "yes" } }, '"debounce.collect" must be true or false, not a string.'],
  [{ schedule: [{ every: 1_000 }, { cron: "* * * * *", tz: "UTC" }] }, 'Did you mean "schedule.timezone"?'],
  [{ schedule: { cron: "* * * * *", every: 1 } }, '"schedule.every" is ignored beside "schedule.cron".'],
  [{ schedule: { every: "1d", timezone: "UTC" } }, '"schedule.timezone" is ignored beside "schedule.every".'],
  [{ schedule: { cron: "* * * * *", dst: { skiped: "skip" } } }, 'Did you mean "schedule.dst.skipped"?'],
  [{ schedule: { cron: "* * * * *", dst: "skip" } }, '"schedule.dst" must be an object'],
  [{ on: { event: "a", if: "x" } }, 'Did you mean "on.match"?'],
  [{ constructor: 1 }, "The options are id, run, "],
])("a workflow with %j deploys with a warning", (options, text) => {
  expect(warningsOf(options)).toEqual([expect.stringContaining(text)]);
});

test("right options, and those that are switched off, give no warning", () => {
  const schedule = [{ cron: "* * * * *", timezone: "UTC", dst: { skipped: "skip" }, input: { timout: 1 } }];
  const on = { event: "a", match: { timout: 1 } };
  const off = { concurrency: false, throttle: null, debounce: undefined, isolate: false };
  expect(warningsOf({ input: z.object({}), retry: { maxAttempts: 1 }, schedule, on, ...off })).toBeUndefined();
});

test("an endpoint's options and a second argument are checked too", () => {
  const exports = { a: endpoint({ id: "a", run, pubilc: true }), b: workflow({ id: "b", run }, { timeout: 1 }) };
  expect(describeBundle(exports).warnings).toEqual([
    'In the workflow "b": Arguments after "options" are ignored. Write workflow(options).',
    'In the endpoint "a": There is no option "pubilc". Did you mean "public"?',
  ]);
});

test("a definition that is refused names the option that may be the cause", () => {
  expect(() => warningsOf({ concurrency: { max: 5 } })).toThrow(/is undefined.*\n.*Did you mean "concurrency.limit"/);
  expect(() => warningsOf({ schedule: "* * * * *" })).toThrow('"schedule" must be an object, such as { cron:');
});

test("no number or length of mistakes makes a manifest unreadable", () => {
  const options = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`${n}`.padEnd(9_000, "\u0001"), 1]));
  const { warnings } = manifest.parse(describeBundle({ a: workflow({ id: "a", run, ...options }) }));
  expect(warnings.slice(99)).toEqual(["There are 401 more warnings about options."]);
});

test.each([
  ["step", ["a", run, { timeout: 1 }], "Options after the function are ignored. Write ctx.step(name, options, fn)."],
  ["step", ["a", run, 1], 'Arguments after "fn" are ignored.'],
  ["step", ["a", "5s", run], 'The options must be an object, such as { timeout: "30s" }, not a string.'],
  ["step", ["a", { startToCloseTimeout: 1 }, run], 'Did you mean "timeout"?'],
  ["step", ["a", { retry: { maximumAttempts: 1 } }, run], 'Did you mean "retry.maxAttempts"?'],
  ["step", ["a", { concurrency: 1 }, run], "It belongs to workflow() or ctx.parallel()."],
  ["sleep", ["a", 1, {}], "Write ctx.sleep(name, until)."],
  ["waitForEvent", ["a", "1h"], 'such as { timeout: "1h" }, not a string.'],
  ["waitForEvent", ["a", new Date()], "not a Date."],
  ["waitForEvent", ["a", { if: "x" }], 'Did you mean "match"?'],
  ["waitForSignal", ["a", { match: {} }], "It belongs to ctx.waitForEvent()."],
  ["waitForSignal", ["a", z.string()], "such as { schema }, not a schema."],
  ["waitForSignal", ["a", { schema: { type: "string" } }], '"schema" must be a Standard Schema'],
  ["createToken", ["a", { expiresIn: 1 }], 'Did you mean "timeout"?'],
  ["poll", ["a", run, { every: 1, interval: 1 }], 'Did you mean "every"?'],
  ["poll", ["a", { every: 1 }, run], "Write ctx.poll(name, fn, options)."],
  ["invoke", [{}, 1, { detached: true }], 'Did you mean "detach"?'],
  ["invoke", [{}, 1, { detach: 1 }], '"detach" must be true or false'],
  ["invoke", [{}, { detach: true }], 'The options are in the place of the argument "input".'],
  ["parallel", [[], run, 5], "such as { concurrency: 5 }, not a number."],
  ["parallel", [[], run, { limit: 5 }], 'Did you mean "concurrency"?'],
])("mistake %# in a call of %s is explained", (callee, args, text) => {
  expect(mistakesIn(signatures[callee], args).map(({ explain }) => explain())).toEqual([expect.stringContaining(text)]);
});

test.each([
  ["step", ["a", run]],
  ["step", ["a", run, undefined]],
  ["step", ["a", undefined, run]],
  ["step", ["a", { retry: { initial: 1 }, compensate: run }, run]],
  ["waitForSignal", ["a", { schema: z.string(), match: undefined }]],
  ["invoke", [{}, { detach: true, other: 1 }]],
  ["invoke", [{}, { detach: true }, {}]],
])("right call %# of %s has no mistake", (callee, args) => {
  expect(mistakesIn(signatures[callee], args)).toEqual([]);
});

test("a RetryableError's options are checked", () => {
  const explained = (...args) => mistakesInError(new RetryableError(...args)).map(({ explain }) => explain());
  expect(explained("a", { retryAfter: 1, maxAttempts: 2, cause: 3 })).toEqual([]);
  expect(explained("a", { delay: 1 })).toEqual([expect.stringContaining('Did you mean "retryAfter"?')]);
  expect(explained("a", "5s")).toEqual([expect.stringContaining('such as { retryAfter: "30s" }')]);
  expect(explained("a", { maxAttempts: "2" })).toEqual([expect.stringContaining("must be a number")]);
  expect(explained({ retryAfter: 1 })).toEqual([expect.stringContaining("new RetryableError(message, options)")]);
});

test("a run that was stored with no warning neither loses nor repeats a line", async () => {
  const body = workflow({
    id: "a",
    async run(_, ctx) {
      await ctx.parallel([], run, 5);
      ctx.log.info("stored");
      ctx.log.info("new");
    },
  });
  const seed = { id: "r", workflowId: "a", labels: {}, input: "", context: "", seed: "", renewed: [], seeded: [] };
  const task = { type: "run", replayTo: 0, run: { ...seed, startedAt: 0, said: { count: 1, before: 0 } } };
  const reports = [];
  const launch = createLauncher(async () => ({ body }), portableHost(new AsyncLocalStorage()));
  const execution = launch({ task, workload: { version: "v" } }, (report) => reports.push(report));
  await vi.waitFor(() => expect(reports.at(-1)?.type).toBe("return"));
  execution.close();
  expect(reports.filter(({ type }) => type === "log").map(({ said, message }) => [said, message])).toEqual([
    [undefined, expect.stringContaining("In ctx.parallel(): ")],
    [2, "new"],
  ]);
});
