import type { ControlPlane } from "@stepwell/control-plane";
import type { Caller, Services } from "@stepwell/orchestrator";
import type { LocalRunner } from "./local-runner.ts";
import type { Scratch } from "./scratch.ts";

/** What either engine is started with. */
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
