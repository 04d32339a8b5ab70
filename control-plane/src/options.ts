import type { Engine, Fleet, Services } from "@stepwell/orchestrator";
import type { FleetRunners } from "@stepwell/orchestrator/fleets";
import type { SqlDriver } from "./database/database.ts";

/** Where bundles are kept. A key is `bundles/<tenant>/<environment>/<sha256>`, so it never changes its content. */
export interface BlobStore {
  /** Resolves once the whole blob is durable. */
  put(key: string, bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  get(key: string): Promise<ReadableStream<Uint8Array> | Uint8Array<ArrayBuffer> | undefined>;
  /** Does nothing for a key that is not there. */
  delete(key: string): Promise<void>;
}

/** What a home gives the control plane. */
export interface ControlPlaneOptions {
  /** A database that `migrate` has brought up to date. */
  sql: SqlDriver;
  engine: Engine;
  blobs: BlobStore;
  /** At least 32 characters, kept for the life of the database: it encrypts secrets and signs tokens and URLs. */
  masterSecret: string;
  /** The SHA-256, in hex, of the operator key. */
  operatorKeyHash: string;
  /** Where the outside world reaches the control plane, with no slash at the end. */
  publicUrl(): string;
  /** Where a fleet's runners reach it for bundles and journals, if not at `publicUrl`. */
  runnerUrl?(fleet: Fleet): string;
  log: Services["log"];
  runnerHealth: FleetRunners["health"];
  /** A file of the built console, by a path such as `index.html` or `assets/app.js` that never leaves its folder. */
  consoleAsset?(path: string): Promise<ReadableStream<Uint8Array> | Uint8Array<ArrayBuffer> | undefined>;
  /** Upgrades a request to a WebSocket. Without it the console polls. */
  acceptSocket?: AcceptSocket;
  /** The home's environment variables, for the standard `OTEL_*` ones. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Other instances share the database, so live lists must hear of changes through the engine. */
  distributed?: boolean;
  /** Keeps a Worker alive for work that outlives its request. */
  waitUntil?(work: Promise<unknown>): void;
}

/** The server's end of a WebSocket, as a home provides it. */
export interface Socket {
  send(text: string): void;
  close(code?: number): void;
}

export interface SocketListener {
  message(text: string): void;
  closed(): void;
}

/** Takes the very `Request` that the home passed to `fetch`, and gives the `Response` that upgrades it. */
export type AcceptSocket = (request: Request, opened: (socket: Socket) => SocketListener) => Response;
