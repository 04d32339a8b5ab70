import { AsyncLocalStorage } from "node:async_hooks";
import { type Caller, createLauncher, type Launcher, portableHost } from "@stepwell/step-runner/executor";

/** A Worker has 128 MB in all. */
const MAX_HELD_BYTES = 16 * 1024 * 1024;

/** Runs a module's workflows in the Durable Object that calls it. */
export function launcherOf(workflows: object): Launcher {
  return createLauncher(async () => workflows, portableHost(new AsyncLocalStorage<Caller>()), MAX_HELD_BYTES);
}
