import { type CallerStore, type ExecutorHost, portableHost } from "@stepwell/step-runner/executor";
import { captureConsole } from "./console.ts";
import { watchPendingIo } from "./pending-io.ts";

/** The executor's host in a Web Worker. It wraps the worker's globals, so call it once. */
export function workerHost(mapStack: (text: string) => string): ExecutorHost {
  const host = portableHost();
  const { callers } = host;
  propagateAsyncContext(callers);
  captureConsole(callers, mapStack);
  return { ...host, mapStack, hasPendingIo: watchPendingIo(() => callers.getStore()?.body) };
}

/**
 * Stands in for `AsyncLocalStorage`: each callback of a promise or timer runs in the async context that scheduled it.
 */
function propagateAsyncContext(callers: CallerStore): void {
  const propagating = <Schedule extends (...values: never[]) => unknown>(
    schedule: Schedule,
    callbacks: number,
  ): Schedule =>
    new Proxy(schedule, {
      apply(target, self, values: unknown[]): unknown {
        const caller = callers.getStore();
        if (!caller) return Reflect.apply(target, self, values);
        const bind = (value: unknown, index: number): unknown =>
          index < callbacks && typeof value === "function"
            ? (...given: unknown[]): unknown => callers.run(caller, () => value(...given))
            : value;
        return Reflect.apply(target, self, values.map(bind));
      },
    });
  // biome-ignore lint/suspicious/noThenProperty: this wraps the `then` of promises themselves.
  Promise.prototype.then = propagating(Promise.prototype.then, 2);
  globalThis.setTimeout = propagating(globalThis.setTimeout, 1);
  globalThis.setInterval = propagating(globalThis.setInterval, 1);
  globalThis.queueMicrotask = propagating(globalThis.queueMicrotask, 1);
}
