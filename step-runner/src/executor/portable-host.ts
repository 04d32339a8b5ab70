import type { ExecutorHost, Place, PlaceStore } from "./executor-host.ts";

/**
 * An executor host made of web APIs alone. Pass an `AsyncLocalStorage` where there is one. Without it, code that has
 * awaited an ordinary promise cannot be placed for certain: it is taken to be in the step that began last, if one is
 * running, and in the body otherwise.
 */
export function portableHost(storage?: PlaceStore): ExecutorHost {
  let current: Place | undefined;
  const places: PlaceStore = storage ?? {
    getStore: () => current,
    assume(place): void {
      current = place;
    },
    run<T>(place: Place, fn: () => T): T {
      const outer = current;
      current = place;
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
  return { places, nextTurn, afterReports: nextTurn, snapshot: snapshot?.bind(storage?.constructor) };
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
