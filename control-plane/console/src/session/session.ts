import { type Identity, identity } from "@stepwell/sdk/api";
import { StepwellError } from "@stepwell/sdk/client";
import { api, connectionEvents } from "../api/client.ts";
import { queries } from "../api/queries.ts";
import { wipeLocalData } from "../cache/disk.ts";
import { Store } from "../ui/store.ts";
import { readStored, writeStored } from "./local-storage.ts";

export type KeyIdentity = Extract<Identity, { kind: "key" }>;
export type Session =
  | { state: "unknown" }
  | { state: "out"; reason?: string }
  | { state: "in"; who: KeyIdentity | Extract<Identity, { kind: "operator" }> };

const PROBE_EVERY_MS = 2_000;
const PROBE_TIMEOUT_MS = 10_000;

function sessionOf(who: Identity | undefined): Session {
  return who && who.kind !== "token" ? { state: "in", who } : { state: "unknown" };
}

/** The session starts as the last signed-in identity, so that the cache can be shown before the server answers. */
export const session = new Store<Session>(sessionOf(identity.safeParse(readStored("identity")).data));

/** When the server stopped answering, or `null` while it answers. */
export const connectionLostAt = new Store<number | null>(null);

/** Tabs share the cookie, so each must hear when another signs in or out. */
const tabs = new BroadcastChannel("stepwell-console");
let probing = false;
let timer: number | undefined;

export function watchSession(): void {
  tabs.addEventListener("message", () => location.reload());
  connectionEvents.addEventListener("suspect", probe);
  for (const event of ["online", "offline", "focus"]) window.addEventListener(event, probe);
  void probe();
}

/** Asks who is signed in, and keeps asking while there is no answer. */
export async function probe(): Promise<void> {
  if (probing || session.get().state === "out") return;
  probing = true;
  window.clearTimeout(timer);
  try {
    const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
    if (readStored("signOutOwed")) await closeSession();
    await adopt(await api.request<Identity>("GET", "/api/whoami", { signal }));
    if (connectionLostAt.get() !== null) void queries.invalidateQueries();
    connectionLostAt.set(null);
  } catch (error) {
    if (isRefusal(error)) {
      const wasIn = session.get().state === "in";
      await end(wasIn ? `You were signed out. ${error.message}` : undefined);
    } else {
      connectionLostAt.set(connectionLostAt.get() ?? Date.now());
      timer = window.setTimeout(probe, PROBE_EVERY_MS);
    }
  } finally {
    probing = false;
  }
}

export async function signIn(key: string): Promise<void> {
  if (/[^!-~]/.test(key)) throw new Error("That has a character that no key has. Copy the key again.");
  await adopt(await api.request<Identity>("POST", "/api/session", { headers: { authorization: `Bearer ${key}` } }));
  writeStored("signOutOwed", null);
  connectionLostAt.set(null);
  tabs.postMessage("signed in");
}

/** Signs out. The local data is wiped even when the server cannot be reached. */
export async function signOut(): Promise<void> {
  writeStored("signOutOwed", true);
  const failure = await closeSession().then(
    () => undefined,
    () => "The server could not be told. The session ends when the console next reaches it, or when it expires.",
  );
  await end(failure);
  tabs.postMessage("signed out");
}

async function closeSession(): Promise<void> {
  try {
    await api.request("DELETE", "/api/session", { signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) });
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
  writeStored("signOutOwed", null);
}

function isRefusal(error: unknown): error is StepwellError {
  return error instanceof StepwellError && (error.status === 401 || error.status === 403);
}

async function adopt(who: Identity): Promise<void> {
  const known = session.get();
  if (known.state === "in") {
    if (subjectOf(known.who) === subjectOf(who)) return;
    await end();
  }
  if (who.kind !== "key" || who.home !== "browser") writeStored("identity", who);
  session.set(sessionOf(who));
}

function subjectOf(who: Identity): string {
  return who.kind === "operator" ? who.kind : JSON.stringify([who.tenant, who.environment, who.keyId]);
}

async function end(reason?: string): Promise<void> {
  // The sign-in page is shown only after the local data has been wiped.
  session.set({ state: "unknown" });
  connectionLostAt.set(null);
  await wipeLocalData();
  queries.clear();
  session.set({ state: "out", reason });
}
