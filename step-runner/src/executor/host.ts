import type { LogLevel } from "@stepwell/sdk/wire";

/** What the running tenant code belongs to: a `Branch` of a body, or an `Attempt` of a step. */
export interface Caller {
  /** An opaque identity that all branches of one execution share, or `undefined` for an attempt. The name is public. */
  readonly body: object | undefined;
  /** For an attempt: its execution's id and its step's key. */
  readonly executionId?: string;
  readonly key?: string;
  /** Writes to the run's log, as `ctx.log` would. A host uses this to capture `console`. */
  log(level: LogLevel, message: string, data?: unknown): void;
  /**
   * Whether `console` output under this caller may be another run's, and so must stay out of this run's log. A shared
   * queue that does not keep async context can run another run's callback under a step whose function has ended.
   */
  mayPrintForOtherRun?(): boolean;
}

/** Keeps track of the current caller. `AsyncLocalStorage` fits this. */
export interface CallerStore {
  run<T>(caller: Caller, fn: () => T): T;
  getStore(): Caller | undefined;
  /** For a store that cannot follow `await`: what runs in this turn of the event loop belongs to `caller`. */
  assume?(caller: Caller | undefined): void;
}

/** Calls `fn` with the store that every `AsyncLocalStorage` had at one moment. */
export type AsyncContext = <T>(fn: () => T) => T;

/** Captures the current async context. Where the runtime has none, the result just calls the function. */
export function captureAsyncContext(host: ExecutorHost): AsyncContext {
  return host.snapshot?.() ?? ((fn) => fn());
}

/** Counts the time for which other code keeps one attempt from running. */
export interface BlockedTime {
  /** The time since the last call. */
  takeMs(): number;
  end(): void;
}

/** What the executor needs from the JavaScript runtime around it. */
export interface ExecutorHost {
  callers: CallerStore;
  /** Captures the current async context, as `AsyncLocalStorage.snapshot()` does. */
  snapshot?(): AsyncContext;
  /** Whether a run that this host gives up is reopened in a fresh process. Only then can moving a starved run help. */
  canReplaceProcess?: boolean;
  /** Calls `fn` in a later turn of the event loop, once every pending promise reaction has run. */
  nextTurn(fn: () => void): void;
  /**
   * Calls `fn` once the reports made so far have left the process. A step starts this way, so that the supervisor
   * knows of it even if it then spins or exits.
   */
  afterReports(fn: () => void): void;
  /** Whether `body` awaits a timer, request or the like that it made outside any step. If so, its run is not idle. */
  hasPendingIo?(body: object): boolean;
  /** Whether an attempt has ever set a timer, written to a socket or started a process. */
  hasStartedIo?(attempt: Caller): boolean;
  /** An attempt begins. Its timeout is extended by the time that this counts. */
  watchBlockedTime?(attempt: Caller, timeoutMs: number): BlockedTime;
  /** Asked before an attempt begins, if no other of its execution is running. True closes the execution, to move it. */
  shed?(executionId: string): boolean;
  /** An attempt was aborted, and its function has not ended. `ended` settles if it ever does. */
  onAbandoned?(ended: Promise<void>): void;
  /** Turns a stack of the bundle into one of the source files. */
  mapStack?(stack: string): string;
}

/**
 * An executor host made of web APIs alone. Pass an `AsyncLocalStorage` where there is one. Without it, code that has
 * awaited an ordinary promise has no certain caller: it is taken to be in the step that began last, if one is
 * running, and in the body otherwise.
 */
export function portableHost(storage?: CallerStore): ExecutorHost {
  let current: Caller | undefined;
  const callers: CallerStore = storage ?? {
    getStore: () => current,
    assume(caller): void {
      current = caller;
    },
    run<T>(caller: Caller, fn: () => T): T {
      const outer = current;
      current = caller;
      try {
        return fn();
      } finally {
        current = outer;
      }
    },
  };
  const schedule = turnScheduler();
  const nextTurn = (fn: () => void): void =>
    schedule(() => {
      current = undefined;
      fn();
    });
  const { snapshot }: Pick<ExecutorHost, "snapshot"> = Object(storage?.constructor);
  return { callers, nextTurn, afterReports: nextTurn, snapshot: snapshot?.bind(storage?.constructor) };
}

/** A browser delays nested timers by 4 ms, and those of a hidden page by a second. It never delays a message. */
function turnScheduler(): (fn: () => void) => void {
  const { setImmediate }: { setImmediate?: (fn: () => void) => unknown } = globalThis;
  if (setImmediate) return (fn) => void setImmediate(fn);
  if (typeof MessageChannel === "undefined") return (fn) => void setTimeout(fn, 0);
  const { port1, port2 } = new MessageChannel();
  const waiting: Array<() => void> = [];
  port1.onmessage = (): void => waiting.shift()?.();
  return (fn) => {
    waiting.push(fn);
    port2.postMessage(undefined);
  };
}
