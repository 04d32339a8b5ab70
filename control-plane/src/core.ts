import type { Engine, Services, Target } from "@stepwell/orchestrator";
import type { Json } from "@stepwell/sdk/values";
import type { Manifest, Scope, WorkflowManifest } from "@stepwell/sdk/wire";
import type { Principal } from "./access/principal.ts";
import type { Database } from "./database/database.ts";
import type { Gate } from "./http/api.ts";
import type { Call, Route } from "./http/route.ts";

export interface ResolvedWorkflow {
  target: Target;
  /** The same object for as long as it is cached, so what is compiled from it can hang on a `WeakMap`. */
  workflow: WorkflowManifest;
}

/** What is deployed. A warm answer costs no query. */
export interface Catalog {
  /** On the current version by default. `unknown_workflow` says what there is instead. */
  resolve(scope: Scope, workflowId: string, version?: string): Promise<ResolvedWorkflow>;
  /** `undefined` for an unknown version, or before the first deploy. */
  deployment(scope: Scope, version?: string): Promise<{ version: string; manifest: Manifest } | undefined>;
}

/** An administrative act. */
export interface Act {
  /** Such as `run.delete`. */
  action: string;
  target: string;
  /** Never a secret. */
  detail?: Json;
  /** Where it was done, if not in the caller's own environment. */
  scope?: { tenant: string; environment?: string };
}

/** Who does an act. With no principal it is the platform itself. */
export interface Author {
  principal?: Principal | undefined;
  requestId?: string;
}

/** What the routes of runs, events, schedules and endpoints need from the rest of the control plane. */
export interface Core {
  db: Database;
  engine: Engine;
  log: Services["log"];
  catalog: Catalog;
  /** For a public route that sometimes needs a credential. */
  gate: Gate;
  /** With no slash at the end. */
  publicUrl(): string;
  /** The home's environment variables, for the standard `OTEL_*` ones. */
  env: Readonly<Record<string, string | undefined>>;
  /** A secret for one purpose, the same in every process and after every restart. */
  secretFor(purpose: string): string;
  /** For a route that names its environment in the path. Refuses with `not_found` or `suspended`. */
  requireActive(scope: Scope): Promise<void>;
  /** Counts `runs` new runs or events against the tenant's quotas. Refuses with `rate_limited` or `quota_exceeded`. */
  admit(scope: Scope, runs: number): Promise<void>;
  audit(author: Author, act: Act): Promise<void>;
  /** Honours `Idempotency-Key` for a POST whose effect cannot do so itself, by storing its JSON answer. */
  once<T>(call: Call<Principal>, work: () => Promise<T>): Promise<T>;
  /** Every environment that is not being deleted. */
  environments(): Promise<Array<{ scope: Scope; retentionMs: number }>>;
  /** Work that outlives the request that began it. A rejection is logged. */
  defer(work: Promise<unknown>): void;
}

/** What the rest of the control plane needs from the part that serves and indexes runs. */
export interface RunService {
  routes: Route[];
  index: Services["index"];
  /** A bounded round of retention, sweeps and bulk jobs. */
  maintain(): Promise<void>;
  /** Deletes some of an environment's runs, unfinished ones too, and its rows. True once nothing is left. */
  purge(scope: Scope): Promise<boolean>;
  /** Whether any run that is kept is on this version. */
  usesVersion(scope: Scope, version: string): Promise<boolean>;
  /** What the tenant's runs hold. Asked every few seconds while it triggers, so it must not scan them. */
  storedBytes(tenant: string): Promise<number>;
  /** Ends open streams and timers, and writes what the index still owes. */
  close(): Promise<void>;
}
