// `@stepwell/sdk/runtime`, with the names that it was released with.
import type { Workload } from "@stepwell/sdk/wire";
import * as executor from "@stepwell/step-runner/executor";

export {
  type Caller as Place,
  type CallerStore as PlaceStore,
  describeBundle,
  type ExecutionHandle as Launched,
  type Launcher,
} from "@stepwell/step-runner/executor";

/** What the executor needs from the JavaScript runtime around it. */
export interface ExecutorHost
  extends Pick<executor.ExecutorHost, "snapshot" | "nextTurn" | "afterReports" | "onAbandoned" | "mapStack"> {
  places: executor.CallerStore;
  /** Whether `body` awaits a timer, request or the like that it made outside any step. */
  hasOrdinaryWork?(body: object): boolean;
}

/** An executor host made of web APIs alone. Pass an `AsyncLocalStorage` where there is one. */
export function portableHost(storage?: executor.CallerStore): ExecutorHost {
  const { callers, ...host } = executor.portableHost(storage);
  return { ...host, places: callers };
}

/** Runs executions in this process. `load` gives the exports of a workload's bundle, and rejects if it throws. */
export function createLauncher(load: (workload: Workload) => Promise<object>, host: ExecutorHost): executor.Launcher {
  // Each method is called on `host` itself, which may be an instance of a class.
  return executor.createLauncher(load, {
    callers: host.places,
    snapshot: host.snapshot?.bind(host),
    nextTurn: (fn) => host.nextTurn(fn),
    afterReports: (fn) => host.afterReports(fn),
    hasPendingIo: (body) => host.hasOrdinaryWork?.(body) ?? false,
    onAbandoned: (ended) => host.onAbandoned?.(ended),
    mapStack: (stack) => host.mapStack?.(stack) ?? stack,
  });
}
