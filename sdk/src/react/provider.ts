import { createContext, createElement, type ReactElement, type ReactNode, useContext } from "react";
import { untyped } from "../client/client.ts";
import type { AnyClient, Client } from "../client/index.ts";
import { SharedRunFeed } from "../client/shared-run-feed.ts";
import { SharedListFeed } from "./shared-list-feed.ts";

const ClientContext = createContext<AnyClient | undefined>(undefined);

/**
 * Gives the hooks below it their client. Make the client once, not in each render.
 * @example
 * const client = createClient({ url: "/stepwell" });
 * export const App = () => <StepwellProvider client={client}><Orders /></StepwellProvider>;
 */
export function StepwellProvider({ client, children }: { client: AnyClient; children?: ReactNode }): ReactElement {
  return createElement(ClientContext.Provider, { value: client }, children);
}

export interface HookOptions {
  /** Overrides the provider's client. */
  client?: AnyClient;
}

/** A client and its two feeds, which all hooks that use the client share. */
export interface SharedClient {
  client: Client;
  runFeed: SharedRunFeed;
  listFeed: SharedListFeed;
}

const sharedClients = new WeakMap<AnyClient, SharedClient>();

export function useSharedClient(options: HookOptions): SharedClient {
  const provided = useContext(ClientContext);
  const given = options.client ?? provided;
  if (!given) throw new Error("This hook has no client. Put a <StepwellProvider> above it, or pass `client`.");
  const client = untyped(given);
  const shared = sharedClients.get(client) ?? {
    client,
    runFeed: new SharedRunFeed(client),
    listFeed: new SharedListFeed(client),
  };
  sharedClients.set(client, shared);
  return shared;
}
