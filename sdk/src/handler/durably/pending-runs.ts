import { hasCode } from "../../client/errors.ts";
import type { Client } from "../../client/index.ts";
import { runPath } from "../../client/runs.ts";
import type * as wire from "../../protocol/wire/index.ts";
import { derive } from "../../protocol/wire/index.ts";
import type { Trigger } from "../auth.ts";
import type { RequestGuard } from "../request-guard.ts";
import { refusal } from "../responses.ts";
import { setMostRecent } from "./lru.ts";

const MAX_REMEMBERED = 1_000;
/** How long a trigger waits for the one before it. In a Worker, the promises of a cancelled request never settle. */
const LONGEST_TRIGGER_MS = 10_000;

export interface TriggerOutcome {
  runId: string;
  disposition: "created" | "idempotent" | "coalesced";
}

/**
 * Durably allows one pending run for each job and concurrency key, where Stepwell queues any number. One handler
 * enforces that rule exactly. Handlers in different processes may race and each queue a run; the key still serialises
 * the runs.
 */
export class PendingRuns {
  readonly #client: Client;
  /** The last run started here for each job and key, as the index lags. Each trigger awaits the previous promise. */
  readonly #latest = new Map<string, Promise<string | undefined>>();
  readonly #listeners = new Set<(run: wire.Run) => unknown>();

  constructor(client: Client) {
    this.#client = client;
  }

  onCoalesced(listener: (run: wire.Run) => unknown): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async start(guard: RequestGuard, trigger: Trigger, coalesce: boolean): Promise<TriggerOutcome> {
    if (trigger.concurrencyKey === undefined) return outcomeOf(await guard.start(trigger));
    const tag = `durably:${derive(trigger.workflowId, trigger.concurrencyKey)}`;
    const previous = withinDeadline(this.#latest.get(tag));
    const outcome = (async (): Promise<TriggerOutcome> => {
      const latestId = await previous;
      const { idempotencyKey, workflowId } = trigger;
      // A known idempotency key wins over the rule. An id made from it can be looked up without starting a run.
      const runId = trigger.runId ?? (idempotencyKey && derive("durably", workflowId, idempotencyKey));
      const waiting = (await this.#find(runId)) ? undefined : await this.#waiting(tag, latestId);
      if (!waiting) {
        const keyed = { ...trigger, runId, idempotencyKey: undefined, tags: [...(trigger.tags ?? []), tag] };
        return outcomeOf(await guard.start(keyed));
      }
      if (!coalesce || !(await guard.allows(waiting, "read"))) {
        throw refusal("conflict", `A pending run already exists for this concurrency key in job "${workflowId}".`);
      }
      for (const listener of this.#listeners) listener(waiting);
      return { runId: waiting.id, disposition: "coalesced" };
    })();
    const latest = outcome
      .then(({ runId, disposition }) => (disposition === "created" ? runId : previous))
      .catch(() => previous);
    setMostRecent(this.#latest, tag, latest, MAX_REMEMBERED, (oldest) => this.#latest.delete(oldest));
    return outcome;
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

function withinDeadline(previous: Promise<string | undefined> | undefined): Promise<string | undefined> | undefined {
  if (!previous) return undefined;
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), LONGEST_TRIGGER_MS);
    void previous.then(resolve).finally(() => clearTimeout(timer));
  });
}

function outcomeOf({ id, created }: wire.TriggeredRun): TriggerOutcome {
  return { runId: id, disposition: created ? "created" : "idempotent" };
}
