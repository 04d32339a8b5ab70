import { hasCode } from "../../client/errors.ts";
import type { Client } from "../../client/index.ts";
import { runPath } from "../../client/runs.ts";
import type * as wire from "../../protocol/wire/index.ts";
import { derive } from "../../protocol/wire/index.ts";
import type { Gate } from "../gate.ts";
import type { Trigger } from "../options.ts";
import { refusal } from "../refusals.ts";

const MAX_REMEMBERED = 1_000;
/** In a Worker, the turn of a request that is cancelled never ends. */
const LONGEST_TURN_MS = 10_000;

export interface Disposed {
  runId: string;
  disposition: "created" | "idempotent" | "coalesced";
}

/**
 * Durably lets one run wait for each job and concurrency key, where Stepwell queues any number. One handler keeps that
 * rule exactly. Two that race in different processes may each queue a run, and the key still makes those take turns.
 */
export class PendingRuns {
  readonly #client: Client;
  /** For each job and key, the last run started here, as the index lags behind. Triggers take turns on the promise. */
  readonly #latest = new Map<string, Promise<string | undefined>>();
  readonly #listeners = new Set<(run: wire.Run) => unknown>();

  constructor(client: Client) {
    this.#client = client;
  }

  onCoalesced(listener: (run: wire.Run) => unknown): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async start(gate: Gate, trigger: Trigger, coalesce: boolean): Promise<Disposed> {
    if (trigger.concurrencyKey === undefined) return disposed(await gate.start(trigger));
    const tag = `durably:${derive(trigger.workflowId, trigger.concurrencyKey)}`;
    const previous = inTime(this.#latest.get(tag));
    const turn = (async (): Promise<Disposed> => {
      const latestId = await previous;
      const { idempotencyKey, workflowId } = trigger;
      // A known idempotency key wins over the rule. An id made from it can be looked up without starting a run.
      const runId = trigger.runId ?? (idempotencyKey && derive("durably", workflowId, idempotencyKey));
      const waiting = (await this.#find(runId)) ? undefined : await this.#waiting(tag, latestId);
      if (!waiting) {
        const keyed = { ...trigger, runId, idempotencyKey: undefined, tags: [...(trigger.tags ?? []), tag] };
        return disposed(await gate.start(keyed));
      }
      if (!coalesce || !(await gate.allows(waiting, "read"))) {
        throw refusal("conflict", `A pending run already exists for this concurrency key in job "${workflowId}".`);
      }
      for (const listener of this.#listeners) listener(waiting);
      return { runId: waiting.id, disposition: "coalesced" };
    })();
    this.#latest.delete(tag);
    this.#latest.set(
      tag,
      turn.then(({ runId, disposition }) => (disposition === "created" ? runId : previous)).catch(() => previous),
    );
    const [oldest] = this.#latest.keys();
    if (oldest && this.#latest.size > MAX_REMEMBERED) this.#latest.delete(oldest);
    return turn;
  }

  async #waiting(tag: string, latestId: string | undefined): Promise<wire.Run | undefined> {
    const latest = await this.#find(latestId);
    if (latest?.status === "queued") return latest;
    const { runs } = await this.#client.runs.list({ tag, status: "queued", limit: 1 });
    const listed = await this.#find(runs[0]?.id);
    return listed?.status === "queued" ? listed : undefined;
  }

  async #find(runId: string | undefined): Promise<wire.Run | undefined> {
    try {
      return runId ? await this.#client.request<wire.Run>("GET", runPath(runId)) : undefined;
    } catch (error) {
      if (hasCode(error, "not_found")) return undefined;
      throw error;
    }
  }
}

function inTime(turn: Promise<string | undefined> | undefined): Promise<string | undefined> | undefined {
  if (!turn) return undefined;
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), LONGEST_TURN_MS);
    void turn.then(resolve).finally(() => clearTimeout(timer));
  });
}

function disposed({ id, created }: wire.TriggeredRun): Disposed {
  return { runId: id, disposition: created ? "created" : "idempotent" };
}
