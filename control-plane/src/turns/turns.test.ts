import { expect, test } from "vitest";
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
