import type { LogLevel } from "@stepwell/sdk/wire";

/** Where running code stands: in a branch of a body, or in an attempt of a step. */
export interface Place {
  /** The execution's body if the code is part of it; absent inside a step. The same object for all its branches. */
  readonly body: object | undefined;
  /** Writes to the run's log, as `ctx.log` would. It is how a host captures `console`. */
  log(level: LogLevel, message: string, data?: unknown): void;
  /**
   * The code that began here has finished, and other runs are at work. A queue that does not keep async context calls
   * their callbacks in this place, so what is printed here may be theirs.
   */
  isStale?(): boolean;
}

/** `AsyncLocalStorage` fits this. */
export interface PlaceStore {
  run<T>(place: Place, fn: () => T): T;
  getStore(): Place | undefined;
  /** For a store that cannot follow `await`: what runs in this turn of the event loop belongs to `place`. */
  assume?(place: Place | undefined): void;
}

/** Calls `fn` with the store that every `AsyncLocalStorage` had at one moment. */
export type AsyncContext = <T>(fn: () => T) => T;

/** The current async context. Where the runtime has none, it just calls the function. */
export function currentContext(host: ExecutorHost): AsyncContext {
  return host.snapshot?.() ?? ((fn) => fn());
}

/** What the executor needs from the JavaScript runtime around it. */
export interface ExecutorHost {
  places: PlaceStore;
  /** Captures the current async context, as `AsyncLocalStorage.snapshot()` does. */
  snapshot?(): AsyncContext;
  /** A run that is handed back goes on with fresh copies of the bundle's modules. */
  replaceable?: boolean;
  /** Calls `fn` in a later turn of the event loop, once every pending promise reaction has run. */
  nextTurn(fn: () => void): void;
  /**
   * Calls `fn` once the reports made so far have left the process. A step starts this way, so that the supervisor
   * knows of it even if it then spins or exits.
   */
  afterReports(fn: () => void): void;
  /** Whether `body` awaits a timer, request or the like that it made outside any step. It is not idle meanwhile. */
  hasOrdinaryWork?(body: object): boolean;
  /** Whether an attempt has ever set a timer, written to a socket or started a process. */
  hasBeenActive?(attempt: Place): boolean;
  /** An attempt was aborted, and its function has not ended. `ended` settles if it ever does. */
  onAbandoned?(ended: Promise<void>): void;
  /** Turns a stack of the bundle into one of the source files. */
  mapStack?(stack: string): string;
}
