import { derive } from "@stepwell/sdk/wire";
import { type Records, sortable } from "../../actors/records.ts";
import type { WaitRequest } from "../../contracts/events.ts";

/** How long a request is remembered: far longer than a call can be in flight. */
export const REMEMBER_MS = 10 * 60_000;

interface Latest<Answer> {
  number: number;
  answer: Answer;
  expiryKey: string;
}

/**
 * The latest request of each recently active run, for discarding stale requests. A call that its sender gave up on can
 * arrive after later calls, and would then open a subscription that nobody closes, or close a live one.
 */
export class LatestRequests {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  /**
   * Serves a new request, and gives any older one the latest answer. A run sends its requests one at a time, so only
   * the latest can have a sender that still waits.
   */
  once<Answer>({ runId, number }: WaitRequest, now: number, serve: () => Answer): Answer {
    const run = derive(runId);
    const latest = this.#records.get<Latest<Answer>>(`r:${run}`);
    if (latest && number <= latest.number) return latest.answer;
    if (latest) this.#records.delete(latest.expiryKey);
    const answer = serve();
    const expiresAt = now + REMEMBER_MS;
    const expiryKey = `x:${sortable(expiresAt)}${run}`;
    this.#records.put(`r:${run}`, { number, answer, expiryKey });
    this.#records.put(expiryKey, { run, expiresAt });
    return answer;
  }

  /** Forgets up to `most` expired requests, and returns when the next one expires. */
  forget(now: number, most: number): number | undefined {
    let count = 0;
    for (const [key, { run, expiresAt }] of this.#records.scan<{ run: string; expiresAt: number }>("x:")) {
      if (expiresAt > now || ++count > most) return expiresAt;
      this.#records.delete(key);
      this.#records.delete(`r:${run}`);
    }
    return undefined;
  }
}
