import type { StorageError } from "@stepwell/control-plane/database/opfs";

export const DEFAULT_NAME = "engine";

/** From a page to its own worker. With `isNewest`, workers that have other code restart, so that this worker leads. */
export interface StartMessage {
  name: string;
  publicUrl: string;
  isNewest: boolean;
}

/** From a worker to its own page. `served` means that the leader has this worker's code. */
export type WorkerMessage =
  { type: "served" } | { type: "restart" } | { type: "failed"; message: string; code?: StorageError["code"] };

/** To every page and worker of one database. A leader's `epoch` also names its liveness lock. */
export type Broadcast =
  { type: "who" } | { type: "leader"; epoch: string; version: string } | { type: "newest"; version: string };

/**
 * From a caller to the leader, on the channel named by its epoch. `caller` names the caller's channel and liveness
 * lock.
 */
export type CallerMessage = { caller: string; id: number } & (
  | {
      type: "request";
      method: string;
      path: string;
      headers: Array<[string, string]>;
      body: ArrayBuffer | null;
      canPull?: true;
    }
  | { type: "pull" }
  | { type: "abort" }
);

/**
 * From the leader to a caller. If a response has no `body`, chunks follow. If it is `pulled`, which it is only for a
 * caller that `canPull`, each chunk answers a `pull`, and the body is whole only once `end` has come.
 */
export type LeaderMessage = { id: number } & (
  | { type: "response"; status: number; headers: Array<[string, string]>; body?: ArrayBuffer | null; pulled?: true }
  | { type: "chunk"; bytes: Uint8Array }
  | { type: "end" }
  | { type: "broken" }
);

/** Marks a request that gets no key, because another site may have caused it. */
export const ANONYMOUS_HEADER = "stepwell-anonymous";

export function broadcastChannel(name: string): BroadcastChannel {
  return new BroadcastChannel(`stepwell/1/${name}`);
}

/** Takes a lock under a new name. It is held until `release` is called, or this page or worker is gone. */
export function holdLivenessLock(): Promise<{ id: string; release(): void }> {
  const id = `stepwell/${crypto.randomUUID()}`;
  return new Promise((resolve, reject) => {
    navigator.locks.request(id, () => new Promise<void>((release) => resolve({ id, release }))).catch(reject);
  });
}

/** Resolves once the holder of a liveness lock has released it, closed or crashed. */
export async function whenLockReleased(id: string): Promise<void> {
  await navigator.locks.request(id, { mode: "shared" }, () => {});
}

export function errorResponse(status: number, error: string, message: string): Response {
  return Response.json({ error, message }, { status });
}
