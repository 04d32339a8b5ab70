import type { PlaceStore } from "@stepwell/step-runner/executor";

/** For esbuild. A native `await` calls no `then`, so `followPlaces` sees only async code that was built with these. */
export const VISIBLE_AWAITS: Record<string, boolean> = {
  "async-await": false,
  "async-generator": false,
  "for-await": false,
};

/** A browser has no `AsyncLocalStorage`. This makes each callback of a promise or timer run in the place that set it. */
export function followPlaces(places: PlaceStore): void {
  const carrying = <Schedule extends (...values: never[]) => unknown>(
    schedule: Schedule,
    callbacks: number,
  ): Schedule =>
    new Proxy(schedule, {
      apply(target, self, values: unknown[]): unknown {
        const place = places.getStore();
        if (!place) return Reflect.apply(target, self, values);
        const carry = (value: unknown, index: number): unknown =>
          index < callbacks && typeof value === "function"
            ? (...given: unknown[]): unknown => places.run(place, () => value(...given))
            : value;
        return Reflect.apply(target, self, values.map(carry));
      },
    });
  // biome-ignore lint/suspicious/noThenProperty: this is a promise's own.
  Promise.prototype.then = carrying(Promise.prototype.then, 2);
  globalThis.setTimeout = carrying(globalThis.setTimeout, 1);
  globalThis.setInterval = carrying(globalThis.setInterval, 1);
  globalThis.queueMicrotask = carrying(globalThis.queueMicrotask, 1);
}
