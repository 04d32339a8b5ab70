// The tenant process. Every cold run waits for it to start, so it imports little, and no schemas.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { pathToFileURL } from "node:url";
import { format, inspect } from "node:util";
import { getHeapStatistics } from "node:v8";
import type { OpenCommand } from "@stepwell/sdk/wire";
import {
  type AsyncContext,
  type Caller,
  createLauncher,
  type ExecutionHandle,
  type Launcher,
} from "../executor/index.ts";
import { shrinkHeapWhenQuiet } from "../heap/index.ts";
import type { Assignment, SupervisorFrame } from "../pipe-frames.ts";
import { AbandonedSteps } from "./abandoned-steps.ts";
import { BlockMeter } from "./block-meter.ts";
import { captureConsole, withoutCredentials } from "./console.ts";
import { enterWall } from "./enter-wall.ts";
import { watchPendingIo } from "./pending-io.ts";
import { Pipe } from "./pipe.ts";
import { stackMapper } from "./stack-mapper.ts";
import { StepGate } from "./step-gate.ts";

const IMPORT_TIMEOUT_MS = 60_000;
/** How much of the heap may go to reports that wait for credit. */
const HELD_SHARE = 0.5;

const storage = new AsyncLocalStorage<Caller | undefined>();
// With no caller, so that the executor's own timers are never taken for a body's.
const nextTurn = (fn: () => void): void => void storage.run(undefined, setImmediate, fn);
const pipe = new Pipe(receive, nextTurn);
const executions = new Map<string, ExecutionHandle>();
/** The open request for credit of each execution that has one. */
const grants = new Map<string, () => void>();
let assigned: { launcher: Launcher; abandoned: AbandonedSteps } | undefined;
let retiring = false;
/** The executions that can move to another process, and how many of them the supervisor wants moved. */
const movable = new Set<string>();
let toShed = 0;
shrinkHeapWhenQuiet();

function receive(frame: SupervisorFrame): void {
  switch (frame.type) {
    case "assign":
      assigned = assign(frame);
      break;
    case "open":
      if (frame.task.type === "run") movable.add(frame.id);
      if (assigned) executions.set(frame.id, launch(assigned.launcher, frame));
      break;
    case "credit": {
      const grant = grants.get(frame.id);
      grants.delete(frame.id);
      grant?.();
      break;
    }
    case "feed":
      executions.get(frame.id)?.feed(frame.entries);
      break;
    case "abort":
      executions.get(frame.id)?.abort();
      break;
    case "close":
      close(frame.id);
      break;
    case "shed":
      toShed = frame.count;
      break;
    case "ping":
      pipe.send({ type: "pong" });
      break;
    case "retire":
      retiring = true;
      pipe.send({ type: "retiring" });
      break;
    case "exit":
      assigned?.abandoned.whenNoneInGrace(() => process.exit(0));
  }
}

function launch(launcher: Launcher, open: OpenCommand): ExecutionHandle {
  const { id } = open;
  return launcher(
    open,
    (report) => pipe.send({ type: "report", id, report }),
    (grant) => {
      grants.set(id, grant);
      pipe.send({ type: "ask", id });
    },
  );
}

function close(id: string): void {
  executions.get(id)?.close();
  executions.delete(id);
  movable.delete(id);
  grants.delete(id);
}

function shed(id: string): boolean {
  if (toShed === 0 || !movable.has(id)) return false;
  toShed--;
  close(id);
  pipe.send({ type: "shed", id });
  // Flushed at once, because the next step may block the process.
  pipe.flush();
  return true;
}

function assign(assignment: Assignment): NonNullable<typeof assigned> {
  enterWall(assignment);
  const mapStack = stackMapper(assignment.bundlePath);
  const abandoned = new AbandonedSteps(assignment.graceMs, () => pipe.send({ type: "abort-ignored" }));
  captureConsole(storage, mapStack);
  // One run's forgotten promise is no reason to end the others. The line goes to that run's log, if the run is known.
  process.on("unhandledRejection", (reason) => {
    const line = mapStack(format("Unhandled rejection:", withoutCredentials(reason)));
    const caller = storage.getStore();
    if (caller) caller.log("error", line);
    else console.error("%s", line);
  });
  // After this, some step may wait for a callback that will never come. Exiting has each step repeated.
  process.on("uncaughtException", (error) => {
    pipe.send({ type: "uncaught", reason: mapStack(inspect(withoutCredentials(error))) });
    process.exit(1);
  });
  // Ahead of the pipe's own listener, which sends the last frames.
  process.prependListener("exit", () => {
    const { executionId: id, key } = storage.getStore() ?? {};
    if (id !== undefined && key !== undefined) pipe.send({ type: "exiting", id, key });
  });

  const gate = new StepGate(nextTurn);
  const meter = new BlockMeter(
    () => storage.getStore(),
    (ms) => {
      pipe.send({ type: "blocked", ms });
      pipe.flush();
    },
  );
  let bundle: Promise<object> | undefined;
  const launcher = createLauncher(
    () => (bundle ??= importBundle(assignment.bundlePath)),
    {
      callers: {
        run: (caller, fn) => meter.time(caller, () => storage.run(caller, fn)),
        getStore: () => storage.getStore(),
      },
      snapshot,
      canReplaceProcess: true,
      nextTurn,
      afterReports: (fn) => void (retiring || pipe.afterSent(() => gate.pass(fn))),
      watchBlockedTime: (attempt, timeoutMs) => meter.watch(attempt, timeoutMs),
      shed,
      ...watchPendingIo(() => storage.getStore()),
      onAbandoned: (ended) => abandoned.add(ended),
      mapStack,
    },
    getHeapStatistics().heap_size_limit * HELD_SHARE,
  );
  pipe.send({ type: "ready" });
  // Flushed at once, because the import may spin or exit, and that must count as the tenant's fault.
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
      // Flushed at once, because a body may spin, and that must not be taken for the import.
      pipe.flush();
      resolve(exports);
    };
    import(pathToFileURL(path).href).then(loaded, reject).finally(() => clearTimeout(timer));
  });
}
