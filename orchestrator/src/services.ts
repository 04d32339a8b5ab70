import type { Run, Scope } from "@stepwell/sdk/wire";
import type { Runners } from "./fleets/runners.ts";

/** A run as the index should show it. */
export interface IndexUpdate {
  scope: Scope;
  /** Rises with each change of the run, and on into a later run of the same id. A lower one is ignored. */
  revision: number;
  /** Without values over 16 KiB. */
  run: Run;
  /** The run is gone. Its row must still win against a late update with a lower revision. */
  deleted?: boolean;
  /** With `deleted`: the run was damaged, so only the id of `run` can be trusted. */
  damaged?: boolean;
  /** Totals so far, not increments. */
  usage: { steps: number; computeMs: number; storedBytes: number };
}

export type LogFields = Readonly<Record<string, string | number | boolean | undefined>>;

/** What actors need from the world outside the host. */
export interface Services {
  runners: Runners;
  /** Resolves once the update is durable in the index. Actors try again until it does. */
  index(update: IndexUpdate): Promise<void>;
  /** The operator's log. */
  log(level: "info" | "warn" | "error", message: string, fields?: LogFields): void;
}
