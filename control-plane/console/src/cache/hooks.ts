import type { WorkflowList } from "@stepwell/sdk/api";
import { skipToken, useQuery } from "@tanstack/react-query";
import { useEffect, useMemo } from "react";
import { useApi } from "../api/queries.ts";
import { useHasServer } from "../session/permission.ts";
import { connectionLostAt, type KeyIdentity } from "../session/session.ts";
import { Store, useStore } from "../ui/store.ts";
import { registerOfflineShell } from "./offline-shell.ts";
import { note, type Snapshot } from "./replica.ts";
import { followFeed, SNAPSHOT_KEY, Sync } from "./sync.ts";

const active = new Store<Sync | undefined>(undefined);

export function useLiveData({ tenant, environment, home }: KeyIdentity): void {
  useEffect(() => {
    const stop = new AbortController();
    if (home === "browser") followFeed(stop.signal).catch(() => {});
    else {
      const sync = new Sync({ tenant, environment }, stop.signal);
      active.set(sync);
      void sync.run().catch(() => {});
      registerOfflineShell();
    }
    return () => {
      stop.abort();
      active.set(undefined);
    };
  }, [tenant, environment, home]);
}

export interface QueryState<T> {
  data: T | undefined;
  error: Error | null;
}

const NOTHING_CACHED = new Error("The server cannot be reached, and this browser has no copy yet.");

export function useSnapshot(): QueryState<Snapshot> {
  const { data } = useQuery<Snapshot>({
    queryKey: SNAPSHOT_KEY,
    queryFn: skipToken,
    gcTime: Number.POSITIVE_INFINITY,
    structuralSharing: false,
  });
  return { data, error: useStore(connectionLostAt) === null ? null : NOTHING_CACHED };
}

/** The current deployment's workflows, by id. */
export function useWorkflows(): QueryState<WorkflowList> {
  const hasServer = useHasServer();
  const snapshot = useSnapshot();
  const direct = useApi<WorkflowList>("/api/workflows", { enabled: !hasServer });
  const data = useMemo(() => {
    const version = snapshot.data?.deployments.find((deployment) => deployment.current)?.version ?? null;
    const list = snapshot.data ? { version, workflows: snapshot.data.workflows } : direct.data;
    return list && { ...list, workflows: list.workflows.toSorted((a, b) => a.id.localeCompare(b.id)) };
  }, [snapshot.data, direct.data]);
  return { data, error: hasServer ? snapshot.error : direct.error };
}

/** Stores a query's answer in the local cache under `name`, and returns the stored answer until a fresh one arrives. */
export function useCachedAnswer<T>(name: string | undefined, { data, error }: QueryState<T>): QueryState<T> {
  const sync = useStore(active);
  const notes = useSnapshot().data?.notes;
  const ready = notes !== undefined;
  useEffect(() => {
    if (ready && name && data !== undefined) void sync?.change({ put: [note(name, data)], remove: [] });
  }, [sync, ready, name, data]);
  // Only this hook writes the note, and only with a `T`.
  return { data: data ?? (name === undefined ? undefined : (notes?.get(name) as T | undefined)), error };
}

/** Caches the summary of the run on screen, once its row has not changed for half a second. */
export function useCacheSummary(runId: string): void {
  const sync = useStore(active);
  const snapshot = useSnapshot().data;
  const lacking = snapshot?.summaries.has(runId) ? undefined : snapshot?.runs.find((row) => row.id === runId);
  useEffect(() => {
    if (!lacking) return;
    const timer = setTimeout(() => sync?.cacheSummary(lacking.id).catch(() => {}), 500);
    return () => clearTimeout(timer);
  }, [sync, lacking]);
}
