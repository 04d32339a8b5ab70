import * as fc from "fast-check";
import { expect, test } from "vitest";
import type { Storage } from "../actors/actor.ts";
import { Records } from "../actors/records.ts";
import { initialState } from "./initial-state.ts";
import { RunStore } from "./store.ts";

function setUp() {
  const rows = new Map<string, string>();
  const written: string[] = [];
  const storage: Storage = {
    get: (key) => rows.get(key),
    put(key, value) {
      rows.set(key, value);
      written.push(key);
    },
    delete: (key) => void rows.delete(key),
    list: ({ start, end, limit }) =>
      [...rows]
        .filter(([key]) => key >= start && key < end)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .slice(0, limit),
    deleteAll: () => rows.clear(),
  };
  const request = { scope: { tenant: "t", environment: "e" }, runId: "r", workflowId: "w", version: "v", input: "" };
  const secrets = { format: 2, seed: "", tokenSecret: "", executionPrefix: "" };
  const state = initialState({ ...request, policy: {}, source: { type: "api" } }, 0, secrets);
  state.head.execution = { epoch: 1, acked: 0, since: 0 };
  let store = new RunStore(new Records(storage));
  const effects = { journal: [], logs: [], notes: [], calls: [], rewrite: {} };
  store.save(state, { ...effects, rewrite: { origin: true } });
  written.length = 0;

  /** Saves the head, with a step's output of this length if one is given. */
  function save(length?: number) {
    if (length === undefined) return store.save(state, effects);
    const seq = ++state.head.seq;
    state.head.ends.journal = seq;
    const outcome = { status: "ok", value: "x".repeat(length) } as const;
    store.save(state, { ...effects, journal: [{ type: "settle", key: "step:a", seq, at: 0, outcome }] });
  }
  const loadHead = () => new RunStore(new Records(storage)).load().state!.head;
  function restart() {
    store = new RunStore(new Records(storage));
    Object.assign(state, store.load().state);
  }
  return { state, save, loadHead, restart, written };
}

test("a quick step writes one record, and now and then the head as well", () => {
  const { save, written } = setUp();
  for (let step = 0; step < 1_000; step++) save(10);
  expect(written.filter((key) => key.startsWith("j:"))).toHaveLength(1_000);
  expect(written.filter((key) => !key.startsWith("j:"))).toEqual(Array(4).fill("s:head"));
});

test("a large output is never part of the tail that a waking run reads", () => {
  const { save, written } = setUp();
  save(40_000);
  expect(written.at(-1)).toBe("s:head");
});

test("whatever changes, the head that is loaded is the head that was saved", () => {
  const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined });
  const lease = fc.record(
    { epoch: fc.nat(3), acked: fc.nat(3), problem: maybe(fc.constant("x")) },
    { requiredKeys: [] },
  );
  const trouble = fc.record({ faults: fc.nat(2), throws: fc.record({ count: fc.nat(2) }) }, { requiredKeys: [] });
  const change = fc.record(
    { execution: maybe(lease), trouble: maybe(trouble), warned: maybe(fc.array(fc.string())), computeMs: fc.nat() },
    { requiredKeys: [] },
  );
  const step = fc.record({
    change,
    length: maybe(fc.constantFrom(0, 20_000)),
    bump: fc.boolean(),
    restarts: fc.nat(5),
  });
  const property = fc.property(fc.array(step, { size: "medium" }), (steps) => {
    const { state, save, loadHead, restart } = setUp();
    for (const { change, length, bump, restarts } of steps) {
      Object.assign(state.head, structuredClone(change));
      if (bump) state.head.counts.completed++;
      save(length);
      expect(loadHead()).toEqual(state.head);
      if (restarts === 0) restart();
    }
  });
  fc.assert(property, { seed: 17, numRuns: 200 });
});
