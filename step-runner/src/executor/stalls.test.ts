import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Neighbourhood } from "./stalls.ts";

const working = () => ({ busy: true, inertMs: 0 });

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A process in which a body was dropped, with these at work, and then one that is stalled. */
function stalledBeside(workflowIds: string[], moves = 0) {
  const process = new Neighbourhood();
  process.leave(process.join("w", 0, working), false);
  const others = workflowIds.map((id) => process.join(id, 1, working));
  const body = process.join("w", moves, working);
  process.stalled(body);
  const after = (ms: number) => vi.advanceTimersByTime(ms) && process.starving(body);
  return { process, others, body, after };
}

test.for([
  [[], 1_500],
  [["other"], 10_000],
  [["other", "w"], 30_000],
] as const)("beside %j, a stalled body is moved after %i ms", ([workflowIds, ms]) => {
  const { after } = stalledBeside([...workflowIds]);
  expect([after(ms - 1), after(1)]).toEqual([undefined, 1]);
});

test("where no body was dropped, none is moved", () => {
  const process = new Neighbourhood();
  process.leave(process.join("w", 0, working), true);
  const body = process.join("w", 0, working);
  process.stalled(body);
  vi.advanceTimersByTime(3_600_000);
  expect([process.starving(body), process.crowded(body)]).toEqual([undefined, undefined]);
});

test("a body that came later cannot hold the lock, and its going on is no sign that the queue moves", () => {
  const { process, after } = stalledBeside([]);
  after(1);
  const later = process.join("w", 0, working);
  process.stalled(later);
  after(1_000);
  process.resumed(later);
  expect(after(499)).toBe(1);
});

test("patience starts again each time that the queue moves", () => {
  const { process, others, after } = stalledBeside(["w"]);
  process.stalled(others[0]!);
  after(1_000);
  process.resumed(others[0]!);
  process.leave(others[0]!, true);
  expect([after(1_499), after(1)]).toEqual([undefined, 1]);
});

test("moves add up, unless moving has let another run go on", () => {
  const { process, others, after } = stalledBeside(["w"], 2);
  expect(after(30_000)).toBe(3);
  process.progressed(others[0]!);
  expect(after(1)).toBe(1);
});

test("a lock stays with a run of the same workflow for as long as its step takes, if only other workflows slept", () => {
  const process = new Neighbourhood();
  process.leave(process.join("sleeper", 0, working), false);
  process.join("w", 0, working);
  const body = process.join("w", 0, working);
  process.stalled(body);
  vi.advanceTimersByTime(3_600_000);
  expect(process.starving(body)).toBeUndefined();
});

test("a step that does nothing is moved only once a body has starved and no other step is at work", () => {
  const process = new Neighbourhood();
  const inert = process.join("w", 0, () => ({ busy: true, inertMs: 60_000 }));
  expect(process.starvingInSteps(inert)).toBeUndefined();
  process.moved();
  const other = process.join("w", 0, working);
  expect(process.starvingInSteps(inert)).toBeUndefined();
  process.leave(other, true);
  expect(process.starvingInSteps(inert)).toBe(1);
});
