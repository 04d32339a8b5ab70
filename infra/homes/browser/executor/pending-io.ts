const READERS = ["arrayBuffer", "blob", "formData", "json", "text"] as const;

/**
 * Tracks ordinary work: the timers and requests that a body starts outside any step. The returned function says whether
 * a body has any pending. Intervals are left out, because an interval that is never cleared would keep a sleeping run
 * in memory.
 */
export function watchPendingIo(currentBody: () => object | undefined): (body: object) => boolean {
  const pending = new WeakMap<object, number>();
  const timers = new Map<unknown, () => void>();

  /** Counts one piece of pending work, and gives the function that uncounts it. */
  function begin(body: object): () => void {
    const add = (change: number): void => void pending.set(body, (pending.get(body) ?? 0) + change);
    add(1);
    return () => add(-1);
  }

  function endTimer(id: unknown): void {
    timers.get(id)?.();
    timers.delete(id);
  }

  globalThis.setTimeout = new Proxy(globalThis.setTimeout, {
    apply(target, self, [callback, ...rest]: unknown[]): unknown {
      const body = currentBody();
      if (!body || typeof callback !== "function") return Reflect.apply(target, self, [callback, ...rest]);
      const fire = (...values: unknown[]): void => {
        endTimer(id);
        callback(...values);
      };
      const id: unknown = Reflect.apply(target, self, [fire, ...rest]);
      timers.set(id, begin(body));
      return id;
    },
  });
  globalThis.clearTimeout = new Proxy(globalThis.clearTimeout, {
    apply(target, self, values: unknown[]): unknown {
      endTimer(values[0]);
      return Reflect.apply(target, self, values);
    },
  });

  const untilSettled = <Start extends (...values: never[]) => Promise<unknown>>(start: Start): Start =>
    new Proxy(start, {
      apply(target, self, values: unknown[]): Promise<unknown> {
        const body = currentBody();
        const work: Promise<unknown> = Reflect.apply(target, self, values);
        return body ? work.finally(begin(body)) : work;
      },
    });
  globalThis.fetch = untilSettled(globalThis.fetch);
  for (const reader of READERS) Reflect.set(Response.prototype, reader, untilSettled(Response.prototype[reader]));

  return (body) => (pending.get(body) ?? 0) > 0;
}
