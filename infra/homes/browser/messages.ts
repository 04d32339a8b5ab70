import type { StorageError } from "@stepwell/control-plane/database/opfs";

export const DEFAULT_NAME = "engine";

/** A page to its own worker. With `isNewest`, workers that have other code make way for this one. */
export interface Start {
  name: string;
  publicUrl: string;
  isNewest: boolean;
}

/** A worker to its own page. `served`: the leader has this worker's code. */
export type WorkerNews =
  { type: "served" } | { type: "restart" } | { type: "failed"; message: string; code?: StorageError["code"] };

/** To every page and worker of one database. A leader's `epoch` is also a lock that it holds for life. */
export type Notice =
  { type: "who" } | { type: "leader"; epoch: string; version: string } | { type: "newest"; version: string };

/** To a leader, on the channel named by its epoch. A `caller` is likewise a channel, and a lock held for life. */
export type Question = { caller: string; id: number } & (
  | { type: "request"; method: string; path: string; headers: Array<[string, string]>; body: ArrayBuffer | null }
  | { type: "abort" }
);

/** To a caller. With no `body`, chunks follow. */
export type Answer = { id: number } & (
  | { type: "response"; status: number; headers: Array<[string, string]>; body?: ArrayBuffer | null }
  | { type: "chunk"; bytes: Uint8Array }
  | { type: "end" }
);

/** Marks a request that gets no key, because another site may have caused it. */
export const ANONYMOUS = "stepwell-anonymous";

export function noticeChannel(name: string): BroadcastChannel {
  return new BroadcastChannel(`stepwell/1/${name}`);
}

/** Takes a lock under a new name. It is held until `release` is called, or this page or worker is gone. */
export function announcePresence(): Promise<{ id: string; release(): void }> {
  const id = `stepwell/${crypto.randomUUID()}`;
  return new Promise((resolve, reject) => {
    navigator.locks.request(id, () => new Promise<void>((release) => resolve({ id, release }))).catch(reject);
  });
}

/** Resolves once the holder of a presence is gone, however it went. */
export async function departureOf(id: string): Promise<void> {
  await navigator.locks.request(id, { mode: "shared" }, () => {});
}

export function refusal(status: number, error: string, message: string): Response {
  return Response.json({ error, message }, { status });
}
