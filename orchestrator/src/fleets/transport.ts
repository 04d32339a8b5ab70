import type { Socket, SocketListener } from "@stepwell/sdk/wire";
import type { Fleet } from "./directory.ts";

export interface RunnerRequest {
  path: string;
  headers: Record<string, string>;
  signal: AbortSignal;
}

/** HTTP and WebSocket access to one runner. Errors and reasons may be shown to a tenant, so they hold no address. */
export interface Transport {
  /** A `GET`. Follows no redirect. */
  fetch(request: RunnerRequest): Promise<Response>;
  /** Opens a WebSocket. Nothing is sent before the first message has come. Never calls `listener` before it returns. */
  connect(path: string, headers: Record<string, string>, listener: SocketListener): Socket;
  /** Calls `fn` in the next turn of the event loop. With it, a burst of frames is handled over several turns. */
  nextTurn?(fn: () => void): void;
}

export interface RunnerAddress {
  /** The same after a restart, and unique within the fleet. */
  name: string;
  secret: string;
  /** The runner's pools. With none it takes work that names no machine, and with `"any"` all work. */
  machines?: readonly string[] | "any";
  /** For a runner that is started on demand, how long its first answer may take. */
  startMs?: number;
  transport: Transport;
}

/** How a home reaches its runners. */
export interface FleetHome {
  /**
   * The runners of a fleet that only the home can find, in the order to fill them; none if it has no such fleet.
   * It is asked for each execution, so it must be cheap.
   */
  runnersOf(fleet: Exclude<Fleet, { kind: "http" }>, tenant: string): readonly RunnerAddress[];
  transportTo(url: string): Transport;
  /** Whether all actors share one socket per runner. A Durable Object cannot use a socket that another opened. */
  shareSockets: boolean;
}

export function describeStatus(status: number): string {
  if (status === 503) return "It answered with status 503: it is not ready, or is too old for this work.";
  return status === 401
    ? "It refused the signature: its secret or its clock differs from the server's."
    : `It answered with status ${status}.`;
}
