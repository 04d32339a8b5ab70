import type { Command, Reply, Scope, Workload } from "@stepwell/sdk/wire";

export interface PlacementRequest {
  scope: Scope;
  version: string;
  /** A pool of the fleet. */
  machine?: string;
  /** A runner that has just failed this work. It is chosen only if there is no other runner. */
  avoid?: string;
}

/** Where to send work, and what to send with it. It holds secrets, so only `runner` may be stored. */
export interface Placement {
  /** Names one runner of the tenant's fleet, also after a restart. */
  runner: string;
  workload: Workload;
  /** Where the outside world reaches the control plane, with no slash at the end. */
  publicUrl: string;
}

export interface LinkListener {
  /** Valid frames that name this execution, in order. */
  receive(reply: Reply): void;
  /** The connection failed, was cut, fell silent or broke the protocol. Called once, and never after `close`. */
  closed(reason: string): void;
}

/** A command, or a function that makes one, if any, when it can be sent. */
export type Queued = Command | (() => Command | undefined);

/** One execution's share of a connection to a runner. */
export interface Link {
  /** Queues the frame while the connection opens. Frames sent in one turn travel together. */
  send(command: Command): void;
  /** For a large command: calls `make` once the tenant's window has room, so that what waits takes no memory. */
  sendWhenRoom?(make: () => Command | undefined): void;
  /** Commands already sent still go out. The execution continues unless it was sent `close`. */
  close(): void;
}

/** How actors reach runners. A rejection's message says why in words a tenant may read, and never holds a secret. */
export interface Runners {
  /** Rejects when nothing can take the work now: the run waits, shows the reason, and asks again later. */
  place(request: PlacementRequest): Promise<Placement>;
  /**
   * Never throws, and never calls the listener before it has returned. `actor` stands for the caller: where actors cannot
   * share a connection, the links of one actor still do.
   */
  link(scope: Scope, runner: string, executionId: string, listener: LinkListener, actor?: object): Link;
}
