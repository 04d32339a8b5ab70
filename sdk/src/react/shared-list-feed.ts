import { listOf, matchesFilter } from "../client/filter.ts";
import type { Client, ListFrame, RunFilter } from "../client/index.ts";
import { getOwn } from "../protocol/values/index.ts";

export type ListScope = Pick<RunFilter, "workflowId" | "labels">;

export interface ListWatcher {
  scope: ListScope;
  /** The feed is connected. Earlier changes may have been missed, so read the list again. */
  onOpen(): void;
  onFrame(frame: ListFrame): void;
  onError?(error: unknown): void;
}

/** Serves every list on a page from one connection, whose filter is the narrowest that covers them all. */
export class SharedListFeed {
  readonly #client: Client;
  readonly #watchers = new Set<ListWatcher>();
  #connection: { key: string; controller: AbortController; isOpen: boolean } | undefined;
  #reconnection: ReturnType<typeof setTimeout> | undefined;

  constructor(client: Client) {
    this.#client = client;
  }

  watch(watcher: ListWatcher): () => void {
    this.#watchers.add(watcher);
    if (this.#connection?.isOpen) watcher.onOpen();
    this.#reconnectSoon();
    return () => {
      this.#watchers.delete(watcher);
      this.#reconnectSoon();
    };
  }

  #reconnectSoon(): void {
    this.#reconnection ??= setTimeout(() => {
      this.#reconnection = undefined;
      const scope = this.#watchers.size > 0 ? coveringScope([...this.#watchers].map(({ scope }) => scope)) : undefined;
      if (JSON.stringify(scope) === this.#connection?.key) return;
      this.#connection?.controller.abort();
      this.#connection = undefined;
      if (scope) void this.#read(scope);
    }, 5);
  }

  async #read(scope: ListScope): Promise<void> {
    const connection = { key: JSON.stringify(scope), controller: new AbortController(), isOpen: false };
    const { signal } = connection.controller;
    this.#connection = connection;
    const onOpen = (): void => {
      connection.isOpen = true;
      for (const watcher of this.#watchers) watcher.onOpen();
    };
    try {
      for await (const frame of this.#client.runs.subscribeToList({ ...scope, signal, onOpen })) {
        for (const watcher of this.#watchers) if (matchesFilter(frame.run, watcher.scope)) watcher.onFrame(frame);
      }
    } catch (error) {
      if (signal.aborted) return;
      this.#connection = undefined;
      for (const watcher of this.#watchers) watcher.onError?.(error);
    }
  }
}

function coveringScope(scopes: ListScope[]): ListScope {
  const workflows = scopes.map(({ workflowId }) => listOf(workflowId));
  const shared = Object.entries(scopes[0]?.labels ?? {}).filter(([key, value]) =>
    scopes.every(({ labels = {} }) => getOwn(labels, key) === value),
  );
  return {
    workflowId: workflows.every((ids) => ids.length > 0) ? [...new Set(workflows.flat())].sort() : undefined,
    labels: Object.fromEntries(shared),
  };
}
