import type { ControlPlane } from "@stepwell/control-plane";
import type { Caller, Services } from "@stepwell/orchestrator";
import type { LocalRunner } from "../local-runner.ts";
import type { Scratch } from "../scratch.ts";

/**
 * An engine is where the actors run: `sqlite/` in the server's process, `workerd/` as Durable Objects in a child
 * process. A data folder keeps the engine that it was made with. Both start with these options.
 */
export interface ActorHostOptions {
  data: string;
  dist: string;
  scratch: Scratch;
  runner: LocalRunner;
  controlPlane: ControlPlane;
  services: Services;
}

export interface ActorHost {
  call: Caller;
  close(): Promise<void> | void;
}
