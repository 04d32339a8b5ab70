import { setTimeout as sleep } from "node:timers/promises";

/** Polls for a truthy answer and returns it. Unlike `expect.poll`, this works in hooks, concurrent tests and scripts. */
export async function until<T>(ask: () => T | Promise<T>, timeoutMs = 60_000): Promise<NonNullable<T>> {
  const deadline = Date.now() + timeoutMs;
  for (let pauseMs = 5; ; pauseMs = Math.min(pauseMs * 1.5, 100)) {
    const answer = await ask();
    if (answer) return answer;
    if (Date.now() > deadline) throw new Error(`Still not true after ${timeoutMs} ms: ${ask}`);
    await sleep(pauseMs);
  }
}
