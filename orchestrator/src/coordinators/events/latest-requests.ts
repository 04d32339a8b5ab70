import { derive } from "@stepwell/sdk/wire";
import { type Records, sortable } from "../../actors/records.ts";
import type { WaitRequest } from "../../contracts/events.ts";

/** Far longer than a call can be under way. */
export const REMEMBER_MS = 10 * 60_000;

interface Latest<Answer> {
  number: number;
  answer: Answer;
  expiryKey: string;
}

/**
 * The last request of each run that made one lately. A call that its sender gave up on can still arrive after the ones
 * that followed it, and would then open a wait that nobody closes, or close one that is wanted.
 */
export class LatestRequests {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  /** A run's requests come one at a time, so only the latest can have a sender that still waits for its answer. */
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

  /** Forgets up to `most` that are old, and gives when the next one will be. */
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
