import { RetryableError } from "@stepwell/sdk";
import { failure } from "@stepwell/sdk/wire";
import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { fromFailure, toFailure } from "./failure.ts";
import { retryAdviceOf } from "./steps/retry-advice.ts";

const carried = (thrown: unknown): any => fromFailure(failure.parse(toFailure(thrown, {})), "step");

test("a large field is cut, the error says so, and the small ones beside it are whole", () => {
  const response = { data: "x".repeat(5_000_000), status: 402, headers: { "retry-after": "1" } };
  const issues = Array.from({ length: 100_000 }, (_, index) => ({ path: [index] }));
  const error = carried(Object.assign(new Error("Refused"), { response, issues, last: { kept: true } }));
  expect(error).toMatchObject({ truncated: true, response: { status: 402 }, last: { kept: true } });
  expect([error.response.headers.get("Retry-After"), error.issues[5].path]).toEqual(["1", [5]]);
  expect(error.response.data).toMatch(/^x{100000,}… \[\d+ more characters\]$/);
});

test("hidden properties and getters of the class are kept, and one that throws is passed over", () => {
  class Refused extends Error {
    get status() {
      return 409;
    }
    get broken() {
      throw new Error("No");
    }
  }
  Object.assign(Refused.prototype, { isJoi: true, SOME_CONSTANT: 1 });
  const error = carried(Object.defineProperty(new Refused("Refused"), "hidden", { value: new Date(5) }));
  expect({ ...error }).toEqual({ status: 409, isJoi: true, hidden: new Date(5) });
});

test("data that only resembles a request or a credential is kept", () => {
  const data = {
    request: { id: 5, body: "mine" },
    agent: "ann",
    authorization: "iauth_1",
    fieldErrors: { password: ["Too short"] },
    response: { status: 400, headers: {}, data: { token: "t", cookies: 3, options: { key: "k" } } },
  };
  expect({ ...carried(Object.assign(new Error("Refused"), data)) }).toEqual(data);
});

test("a response keeps what a request's lookup key or cookie also holds, and loses only its sure credentials", () => {
  const headers = { cookie: "plan=enterprise", "x-api-key": "k-123456789" };
  const config = { url: "/orders?key=order-1042", headers, params: { key: "order-1042" } };
  const data = { existing: "order-1042", plan: "enterprise", sent: "k-123456789" };
  const error = carried(Object.assign(new Error("Conflict"), { config, response: { status: 409, headers: {}, data } }));
  expect(error.response.data).toEqual({ ...data, sent: "***" });
  expect(error.config).toEqual({ url: "/orders?key=***", params: {} });
});

test("whatever is thrown gives a valid failure, which is the same when it is thrown on", async () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
  });
  const thrown = fc.oneof(
    anything,
    fc
      .dictionary(fc.constantFrom("name", "message", "stack", "cause", "errors", "code", "headers", "config"), anything)
      .map((fields) => Object.assign(new Error("Refused"), fields)),
  );
  const property = fc.property(thrown, (value) => {
    const once = carried(value);
    expect(once.message).not.toBe("{}");
    expect(carried(once).message).toBe(once.message);
  });
  await fc.assert(property, { seed: 15, numRuns: 500 });
});

test("a runner's error details must be shallow, small and of the right shape", () => {
  const deep = Array.from({ length: 5_000 }).reduce((cause) => ({ name: "", message: "", cause }), undefined);
  for (const details of [{ cause: deep }, { fields: { a: "x".repeat(40_000) } }, { errors: [5] }, { cause: {} }])
    expect(failure.safeParse({ error: { name: "", message: "", ...details } }).success).toBe(false);
});

test.for([
  ["4", 4_000],
  [" 120 ", 120_000],
  ["Thu, 01 Jan 2026 00:00:30 GMT", 30_000],
  ["Thursday, 01-Jan-26 00:00:30 GMT", 30_000],
  ["Thu Jan  1 00:00:30 2026", 30_000],
  ["Wed, 31 Dec 2025 00:00:00 GMT", 0],
  ["2026-01-01T00:01:00Z", 60_000],
  [String(Date.UTC(2026, 0, 1, 0, 0, 9) / 1000), 9_000],
  ["30s", 30_000],
  [250, 250],
  [new Date("2026-01-01T00:00:02Z"), 2_000],
  [null, undefined],
] as const)("retryAfter %j is %s ms", ([retryAfter, ms], { onTestFinished }) => {
  vi.setSystemTime("2026-01-01T00:00:00Z");
  onTestFinished(() => void vi.useRealTimers());
  const warn = vi.fn();
  expect(retryAdviceOf(new RetryableError("Later", { retryAfter }), warn)?.retryAfterMs).toBe(ms);
  expect(warn).not.toHaveBeenCalled();
});
