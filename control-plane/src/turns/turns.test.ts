import { expect, onTestFinished, test, vi } from "vitest";
import { countTurns } from "./turns.fixture.ts";
import { sharedTurns } from "./turns.ts";

test("however much work one tenant queues, the event loop and another tenant come in between", async () => {
  const turns = sharedTurns();
  let done = 0;
  const queued = Array.from({ length: 200 }, () => turns.take("noisy", () => done++));
  const seen = await new Promise((resolve) => setTimeout(() => resolve(turns.take("quiet", () => done))));
  expect(seen).toBeLessThan(100);
  expect(await Promise.all(queued)).toEqual(queued.map((_, n) => n));
});

test("work that fails does not hold up the next", async () => {
  const turns = sharedTurns();
  await expect(turns.take("acme", () => Promise.reject(new Error("no")))).rejects.toThrow("no");
  expect(await turns.take("acme", () => 1)).toBe(1);
});

test("each stage has a turn of the event loop to itself, and an older request's stages go first", async () => {
  const turns = sharedTurns();
  const turn = countTurns();
  const ran: Array<[string, number]> = [];
  const request = async (name: string) => {
    const pace = turns.stages("acme");
    for (const stage of [1, 2, 3]) await pace(() => ran.push([`${name}${stage}`, turn()]));
  };
  await Promise.all([request("a"), request("b")]);
  expect(ran.map(([name]) => name)).toEqual(["a1", "a2", "a3", "b1", "b2", "b3"]);
  expect(new Set(ran.map(([, at]) => at)).size).toBe(6);
});

test("a stage that fails, or waits for ever, does not hold up the next", async () => {
  const turns = sharedTurns();
  void turns.stages("acme")(() => new Promise(() => {}));
  await expect(turns.stages("acme")(() => Promise.reject(new Error("no")))).rejects.toThrow("no");
  expect(await turns.stages("acme")(() => 1)).toBe(1);
});

test("a tenant pauses for as long as a stage or a charge took, and no other does", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const turns = sharedTurns();
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  void turns.stages("noisy")(() => now.mockReturnValue(300));
  turns.charge("noisy", 200);
  const next = vi.fn();
  void turns.take("noisy", next);
  await vi.advanceTimersByTimeAsync(490);
  expect(await turns.take("quiet", () => turns.owes("quiet"))).toBe(false);
  expect([next.mock.calls.length, turns.owes("noisy")]).toEqual([0, true]);
  await vi.advanceTimersByTimeAsync(20);
  expect([next.mock.calls.length, turns.owes("noisy")]).toEqual([1, false]);
});
