import { useMemo, useSyncExternalStore } from "react";
import type { RunError } from "../client/index.ts";

/** Frames that arrive together, as a run's history does, cost one render. */
const RENDER_DELAY_MS = 16;

/**
 * State that is kept up to date while a component is mounted. Constructing a store has no side effect, so a server
 * render or a discarded render opens no connection. A stopped store may be started again.
 */
export abstract class Store<State> {
  #state: State | undefined;
  #listener: (() => void) | undefined;
  #render: ReturnType<typeof setTimeout> | undefined;

  /** Starts updating the state, and returns the function that stops it. */
  protected abstract start(): () => void;
  protected abstract snapshot(): State;

  protected changed(): void {
    this.#render ??= setTimeout(() => this.publish(), RENDER_DELAY_MS);
  }

  protected publish(): void {
    clearTimeout(this.#render);
    this.#render = undefined;
    this.#state = this.snapshot();
    this.#listener?.();
  }

  readonly read = (): State => {
    this.#state ??= this.snapshot();
    return this.#state;
  };

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listener = listener;
    const stop = this.start();
    return () => {
      this.#listener = undefined;
      stop();
    };
  };
}

export function useStore<State>(store: Store<State>): State {
  return useSyncExternalStore(store.subscribe, store.read, store.read);
}

/** The same object for as long as its JSON is the same, so that callers may write options inline. */
export function useStable<T extends object>(value: T): T {
  const key = JSON.stringify(value);
  // biome-ignore lint/correctness/useExhaustiveDependencies: `key` stands for `value`.
  return useMemo(() => value, [key]);
}

/** The client's errors have only errors as their causes, so they also fit where a run's error is shown. */
export function asError(error: unknown): Error & RunError {
  return (error instanceof Error ? error : new Error(String(error))) as Error & RunError;
}
