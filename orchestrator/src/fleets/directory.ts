import type { Scope, Workload } from "@stepwell/sdk/wire";

/** A fleet as the operator registered it. */
export type Fleet = { id: string } & (
  | {
      /** The home's own runners: the local one, or Cloudflare containers. The home knows their address and secret. */
      kind: "shared";
    }
  | {
      kind: "http";
      secret: string;
      /** A runner with no `machines` takes work that names none. */
      runners: Array<{ url: string; machines?: string[] }>;
    }
  | {
      /** A container namespace or a service binding of the Cloudflare home, by the binding's name. */
      kind: "containers" | "service";
      binding: string;
      secret: string;
    }
);

/** What the control plane knows of a version, and of the tenant that runs it. */
export interface Assignment {
  workload: Workload;
  fleet: Fleet;
  publicUrl: string;
}

/** The control plane's side of dispatch. Answers are cached there, and a change is seen by the next call. */
export interface Directory {
  /** Rejects, with the reason, for a suspended tenant, an unknown version or a database that is down. */
  assignment(scope: Scope, version: string): Promise<Assignment>;
  fleetOf(tenant: string): Promise<Fleet>;
}
