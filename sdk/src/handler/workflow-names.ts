import type { Client } from "../client/index.ts";
import type { WorkflowManifest } from "../protocol/wire/index.ts";

/** How long the cached workflows are trusted: for a name that is among them, and for a name that is not. */
const KNOWN_MS = 30_000;
const UNKNOWN_MS = 1_000;

/** Finds a workflow by its id, or by a name that the entry file exports it under. */
export class WorkflowNames {
  readonly #client: Client;
  /** A value and not a promise: in a Worker, a promise dies with the request that made it. */
  #cache: { at: number; workflows: WorkflowManifest[] } | undefined;

  constructor(client: Client) {
    this.#client = client;
  }

  async idOf(name: string): Promise<string | undefined> {
    return (await this.#find(name, KNOWN_MS)) ?? this.#find(name, UNKNOWN_MS);
  }

  async #find(name: string, maxAgeMs: number): Promise<string | undefined> {
    if (!this.#cache || Date.now() - this.#cache.at > maxAgeMs) {
      const answer = await this.#client.request<{ workflows: WorkflowManifest[] }>("GET", "/api/workflows");
      this.#cache = { at: Date.now(), workflows: answer.workflows };
    }
    const { workflows } = this.#cache;
    return (workflows.find(({ id }) => id === name) ?? workflows.find(({ exportNames }) => exportNames.includes(name)))
      ?.id;
  }
}
