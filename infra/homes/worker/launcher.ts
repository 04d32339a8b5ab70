import { AsyncLocalStorage } from "node:async_hooks";
import { type Caller, createLauncher, type Launcher, portableHost } from "@stepwell/step-runner/executor";

/** Runs a module's workflows in the Durable Object that calls it. */
export function launcherOf(workflows: object): Launcher {
  return createLauncher(async () => workflows, portableHost(new AsyncLocalStorage<Caller>()));
}
