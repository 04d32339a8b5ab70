// The tenant process. Every cold run waits for it to start, so it imports little, and no schemas.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { pathToFileURL } from "node:url";
import { format, inspect } from "node:util";
import type { Assignment, Order } from "../channel.ts";
import { type AsyncContext, createLauncher, type Launched, type Launcher, type Place } from "../executor/index.ts";
import { shrinkHeapWhenQuiet } from "../heap/index.ts";
import { AbandonedSteps } from "./abandoned-steps.ts";
import { captureConsole, withoutCredentials } from "./console.ts";
import { watchOrdinaryWork } from "./ordinary-work.ts";
import { Pipe } from "./pipe.ts";
import { settleIn } from "./settle-in.ts";
import { stackMapper } from "./stacks.ts";

const IMPORT_TIMEOUT_MS = 60_000;

const storage = new AsyncLocalStorage<Place | undefined>();
// Outside any place, so that the executor's own timers are never taken for a body's.
const nextTurn = (fn: () => void): void => void storage.run(undefined, setImmediate, fn);
const pipe = new Pipe(obey, nextTurn);
const executions = new Map<string, Launched>();
let assigned: { launcher: Launcher; abandoned: AbandonedSteps } | undefined;
let retiring = false;
shrinkHeapWhenQuiet();

function obey(order: Order): void {
  switch (order.type) {
    case "assign":
      assigned = assign(order);
      break;
    case "open": {
      const { id } = order;
      if (assigned)
        executions.set(
          id,
          assigned.launcher(order, (report) => pipe.send({ type: "report", id, report })),
        );
      break;
    }
    case "feed":
      executions.get(order.id)?.feed(order.entries);
      break;
    case "abort":
      executions.get(order.id)?.abort();
      break;
    case "close":
      executions.get(order.id)?.close();
      executions.delete(order.id);
      break;
    case "ping":
      pipe.send({ type: "pong" });
      break;
    case "retire":
      retiring = true;
      pipe.send({ type: "retiring" });
      break;
    case "exit":
      assigned?.abandoned.whenOver(() => process.exit(0));
  }
}

function assign(assignment: Assignment): NonNullable<typeof assigned> {
  settleIn(assignment);
  const mapStack = stackMapper(assignment.bundlePath);
  const abandoned = new AbandonedSteps(assignment.graceMs, () => pipe.send({ type: "stubborn" }));
  captureConsole(storage, mapStack);
  // One run's forgotten promise is no reason to end the others. This goes to its log if it can be told whose it is.
  process.on("unhandledRejection", (reason) => {
    const line = mapStack(format("Unhandled rejection:", withoutCredentials(reason)));
    const place = storage.getStore();
    if (place) place.log("error", line);
    else console.error("%s", line);
  });
  // After this, some step may wait for a callback that will never come. Dying has each tried again alone.
  process.on("uncaughtException", (error) => {
    pipe.send({ type: "dying", reason: mapStack(inspect(withoutCredentials(error))) });
    process.exit(1);
  });

  let bundle: Promise<object> | undefined;
  const launcher = createLauncher(() => (bundle ??= importBundle(assignment.bundlePath)), {
    places: { run: (place, fn) => storage.run(place, fn), getStore: () => storage.getStore() },
    snapshot,
    replaceable: true,
    nextTurn,
    afterReports: (fn) => void (retiring || pipe.afterSent(fn)),
    ...watchOrdinaryWork(() => storage.getStore()),
    onAbandoned: (ended) => abandoned.add(ended),
    mapStack,
  });
  pipe.send({ type: "ready" });
  // Now, because the import may spin or exit, and that must count as the tenant's doing.
  pipe.flush();
  return { launcher, abandoned };
}

/** `AsyncLocalStorage.snapshot()` does the same at many times the cost, and every operation needs one. */
function snapshot(): AsyncContext {
  const resource = new AsyncResource("stepwell", { requireManualDestroy: true });
  return (fn) => resource.runInAsyncScope(fn);
}

function importBundle(path: string): Promise<object> {
  return new Promise((resolve, reject) => {
    const message = `Importing the bundle took over ${IMPORT_TIMEOUT_MS / 1000} s. Move top-level awaits into a step.`;
    const timer = setTimeout(() => reject(new Error(message)), IMPORT_TIMEOUT_MS);
    const loaded = (exports: object): void => {
      pipe.send({ type: "loaded" });
      // Now, because a body may spin, and that must not be taken for the import.
      pipe.flush();
      resolve(exports);
    };
    import(pathToFileURL(path).href).then(loaded, reject).finally(() => clearTimeout(timer));
  });
}
