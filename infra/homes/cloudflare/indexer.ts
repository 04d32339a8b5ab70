import type { DurableObjectState } from "@cloudflare/workers-types";
import type { ControlPlane } from "@stepwell/control-plane";
import type { IndexUpdate } from "@stepwell/orchestrator";
import { derive } from "@stepwell/sdk/wire";
import type { Env } from "./env.ts";
import { objectNamed } from "./objects.ts";
import { createPlane } from "./plane.ts";

/** A Durable Object takes about 1,000 requests a second. More would mean smaller batches for a database that has one writer. */
const INDEXERS = 8;

/** Gathers the index updates of many runs into batches. It stores nothing: each run repeats its own until answered. */
export class Indexer {
  readonly #plane: ControlPlane;

  constructor(_state: DurableObjectState, env: Env) {
    this.#plane = createPlane(env);
  }

  async fetch(request: Request): Promise<Response> {
    return this.#plane.index(await request.json()).then(
      () => new Response(null),
      (error: unknown) => new Response(String(error), { status: 503 }),
    );
  }
}

/** A run always goes to the same indexer, which keeps only its latest update. */
export async function sendToIndexer(env: Env, update: IndexUpdate): Promise<void> {
  const shard = Number.parseInt(derive(update.run.id).slice(0, 4), 16) % INDEXERS;
  const post = { method: "POST", body: JSON.stringify(update) };
  const response = await objectNamed(env.INDEXERS, String(shard)).fetch("http://indexer/", post);
  if (!response.ok) throw new Error(await response.text());
}
