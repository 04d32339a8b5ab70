import type { DurableObjectState } from "@cloudflare/workers-types";
import type { ControlPlane } from "@stepwell/control-plane";
import type { IndexUpdate } from "@stepwell/orchestrator";
import { derive } from "@stepwell/sdk/wire";
import { createWorkerControlPlane } from "./control-plane.ts";
import type { Env } from "./env.ts";
import { getStub } from "./workers-runtime.ts";

/**
 * A Durable Object takes about 1,000 requests a second. More indexers would mean smaller batches for a database that
 * has one writer.
 */
const INDEXERS = 8;

/** Batches the index updates of many runs. It stores nothing: a run resends its update until it is acknowledged. */
export class Indexer {
  readonly #controlPlane: ControlPlane;

  constructor(_state: DurableObjectState, env: Env) {
    this.#controlPlane = createWorkerControlPlane(env);
  }

  async fetch(request: Request): Promise<Response> {
    return this.#controlPlane.index(await request.json()).then(
      () => new Response(null),
      (error: unknown) => new Response(String(error), { status: 503 }),
    );
  }
}

/** A run always goes to the same indexer, which keeps only that run's latest update. */
export async function sendToIndexer(env: Env, update: IndexUpdate): Promise<void> {
  const shard = Number.parseInt(derive(update.run.id).slice(0, 4), 16) % INDEXERS;
  const post = { method: "POST", body: JSON.stringify(update) };
  const response = await getStub(env.INDEXERS, String(shard)).fetch("http://indexer/", post);
  if (!response.ok) throw new Error(await response.text());
}
