import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { type ClientOptions, createClient } from "./index.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

type Answer = () => Response | Promise<Response>;

/** A client whose requests get `answers` in turn, and then the last of them for ever. */
function scripted(answers: Answer[], options: ClientOptions = {}) {
  const sent: Array<{ url: string; headers: Headers; at: number }> = [];
  const fetch = async (url: string, init: RequestInit) => {
    sent.push({ url, headers: new Headers(init.headers), at: Date.now() });
    return answers[Math.min(sent.length, answers.length) - 1]!();
  };
  return { sent, client: createClient({ url: "http://platform.test/", fetch, ...options }) };
}

async function settled(promise: Promise<unknown>): Promise<any> {
  const outcome = promise.catch((error) => error);
  await vi.runAllTimersAsync();
  return outcome;
}

const ok: Answer = () => Response.json({ id: "r", status: "completed", output: 1 });
const reset: Answer = () => Promise.reject(new TypeError("fetch failed", { cause: new Error("ECONNRESET") }));
const silent: Answer = () => new Promise(() => {});
const refused =
  (status: number, error: string, headers = {}): Answer =>
  () =>
    Response.json({ error, message: "Because." }, { status, headers });
const feed =
  (text: string, headers = {}): Answer =>
  () =>
    new Response(new ReadableStream({ start: (stream) => stream.enqueue(new TextEncoder().encode(text)) }), {
      headers: { "content-type": "text/event-stream", ...headers },
    });

test("retries faults, silence, 429 and 503 under one key, and waits as long as it is told", async () => {
  const limited = refused(429, "rate_limited", { "retry-after": "7" });
  const { client, sent } = scripted([limited, reset, silent, refused(503, "unavailable"), ok]);
  expect(await settled(client.trigger("w"))).toMatchObject({ id: "r" });
  await settled(client.trigger("w"));
  const keys = sent.map(({ headers }) => headers.get("idempotency-key"));
  expect(keys).toEqual([...Array(5).fill(keys[0]), expect.not.stringMatching(keys[0]!)]);
  expect(sent[1]!.at - sent[0]!.at).toBe(7_000);
});

test("gives up with the cause, at once if no retry can help", async () => {
  for (const [answer, attempts, expected] of [
    [reset, 10, { code: "network", message: expect.stringContaining("http://platform.test: ECONNRESET") }],
    [refused(409, "conflict"), 1, { code: "conflict", status: 409, message: "Because." }],
    [refused(429, "quota_exceeded", { "retry-after": "3600" }), 1, { retryAfterMs: 3_600_000 }],
    [() => new Response("<html>", { headers: { "content-type": "text/html" } }), 1, { code: "unexpected_response" }],
    [() => new Response("Members only.", { status: 403 }), 1, { code: "forbidden" }],
  ] as const) {
    const { client, sent } = scripted([answer]);
    expect(await settled(client.runs.get("r"))).toMatchObject(expected);
    expect(sent).toHaveLength(attempts);
  }
});

test("waits for a result through an outage of any length", async () => {
  const { client } = scripted([...Array(500).fill(reset), ok]);
  expect(await settled(client.runs.result("r"))).toBe(1);
});

test("stops at once when its signal aborts, in a request or between two", async () => {
  for (const answer of [silent, reset]) {
    const controller = new AbortController();
    const result = scripted([answer]).client.runs.result("r", { signal: controller.signal });
    await vi.advanceTimersByTimeAsync(10);
    controller.abort("stop");
    await expect(result).rejects.toBe("stop");
    expect(vi.getTimerCount()).toBe(0);
  }
});

test("asks for a new token only when the one it has is refused", async () => {
  let made = 0;
  const expired = refused(401, "unauthorized");
  const { client, sent } = scripted([ok, expired, ok, expired], { token: () => `t${++made}` });
  await client.runs.get("r");
  await client.runs.get("r");
  await expect(client.runs.get("r")).rejects.toMatchObject({ code: "unauthorized" });
  expect(sent.map(({ headers }) => headers.get("authorization")!.slice(7))).toEqual(["t1", "t1", "t2", "t2", "t3"]);
});

test("takes the key from the environment, but never for a handler", async () => {
  vi.stubEnv("STEPWELL_KEY", "secret\r");
  for (const [options, expected] of [
    [{}, "Bearer secret"],
    [{ url: "/app" }, null],
    [{ key: null }, null],
  ] as const) {
    const { client, sent } = scripted([ok], options);
    await client.runs.get("r");
    expect(sent[0]!.headers.get("authorization")).toBe(expected);
  }
});

test("refuses a URL or an id that would reach the wrong place", async () => {
  expect(() => createClient({ url: "localhost:8787" })).toThrow("https://");
  const { client, sent } = scripted([ok]);
  for (const id of ["", ".", "..", undefined]) {
    await expect(client.runs.delete(id!)).rejects.toMatchObject({ code: "invalid_request" });
  }
  expect(sent).toEqual([]);
});

test("reconnects a feed that falls silent, from where it began or last was", async () => {
  const frames = [
    feed("", { "stepwell-position": "4" }),
    feed("id: 5\ndata: 1\n\nid: 6\ndata: "),
    feed("id: 6\ndata: 2\n\n"),
  ];
  const { client, sent } = scripted(frames);
  const read = async () => {
    const seen = [];
    for await (const { data } of client.events("/feed")) if (seen.push(data) === 2) return seen;
  };
  expect(await settled(read())).toEqual([1, 2]);
  expect(sent.map(({ headers }) => headers.get("last-event-id"))).toEqual([null, "4", "5"]);
});
