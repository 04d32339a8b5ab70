import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { type SseSource, SseStreams } from "./sse.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function open(source: SseSource) {
  const credential = new AbortController();
  const release = vi.fn();
  const onError = vi.fn();
  const streams = new SseStreams(onError);
  const reader = streams.respond({ signal: credential.signal, release }, source).body.getReader();
  const read = async () => {
    const { value } = await reader.read();
    return value && new TextDecoder().decode(value);
  };
  return { streams, credential, release, onError, reader, read };
}

function late(delayMs: number): SseSource {
  return async function* () {
    await new Promise((resolve) => setTimeout(resolve, delayMs));
    yield "late";
  };
}

test("a quiet stream sends heartbeats, and loses nothing that comes between them", async () => {
  const { read, release } = open(late(15_000));
  expect(await read()).toBe(": open\n\n");
  const next = read();
  await vi.advanceTimersByTimeAsync(20_000);
  expect([await next, await read(), await read()]).toEqual([": heartbeat\n\n", "late", undefined]);
  expect(release).toHaveBeenCalledOnce();
  expect(vi.getTimerCount()).toBe(0);
});

test("a reader that takes nothing holds up one piece, and is cut off after a minute", async () => {
  let made = 0;
  const { read, release } = open(async function* () {
    for (;;) yield `piece ${++made}`;
  });
  await read();
  expect(await read()).toBe("piece 1");
  await vi.advanceTimersByTimeAsync(59_000);
  expect([made, release.mock.calls.length]).toEqual([1, 0]);
  await vi.advanceTimersByTimeAsync(1_000);
  expect(await read()).toBeUndefined();
  expect(release).toHaveBeenCalledOnce();
});

test.each(["revoked", "cancelled", "shut down"])(
  "a stream that is %s stops its source and releases its credential check",
  async (how) => {
    let stopped: AbortSignal | undefined;
    const { read, release, credential, reader, streams } = open((signal) => {
      stopped = signal;
      return late(1_000)(signal);
    });
    await read();
    const next = read();
    if (how === "revoked") credential.abort();
    else if (how === "cancelled") await reader.cancel();
    else streams.closeAll();
    await vi.advanceTimersByTimeAsync(1_000);
    expect([await next, stopped?.aborted, vi.getTimerCount()]).toEqual([undefined, true, 0]);
    expect(release).toHaveBeenCalledOnce();
  },
);

test("a source that fails closes the stream, so that the reader resumes", async () => {
  const { read, onError } = open(async function* () {
    yield "first";
    throw new Error("gone");
  });
  await read();
  expect([await read(), await read()]).toEqual(["first", undefined]);
  expect(onError).toHaveBeenCalledWith(new Error("gone"));
});
