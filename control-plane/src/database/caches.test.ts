import { expect, test, vi } from "vitest";
import { stopClock } from "../control-plane.fixture.ts";
import { Cache, MAX_AGE_MS } from "./caches.ts";

test("steady traffic never waits for a load, and never sees a value older than the limit", async () => {
  const advance = stopClock();
  const cache = new Cache<number>();
  const load = vi.fn(async () => Date.now());
  await cache.get("k", load);
  for (let i = 0; i < 100; i++) {
    advance(100);
    const loadedAt = cache.get("k", load);
    expect(Date.now() - (loadedAt as number)).toBeLessThan(MAX_AGE_MS);
    await new Promise(setImmediate);
  }
  expect(load.mock.calls.length).toBeLessThan(10);
});

test("a load that began before a change does not bring the old value back", async () => {
  const cache = new Cache<string>();
  let finish: (value: string) => void;
  const slow = cache.get("k", () => new Promise<string>((resolve) => (finish = resolve)));
  cache.clear();
  finish!("old");
  await slow;
  expect(await cache.get("k", async () => "new")).toBe("new");
});

test("a refresh that never ends does not keep its entry alive", async () => {
  const advance = stopClock();
  const cache = new Cache<string>();
  await cache.get("k", async () => "old");
  advance(MAX_AGE_MS - 1);
  expect(cache.get("k", () => new Promise<string>(() => {}))).toBe("old");
  advance(1);
  expect(await cache.get("k", async () => "new")).toBe("new");
});
