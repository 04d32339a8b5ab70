import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { StarvationDetector } from "./starvation-detector.ts";

const inStep = { hasLocalAttempt: true, msAwaitingFirstIo: 0 };

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A process in which a body was dropped, with these workflows in steps, and then one that is stalled. */
function stalledBeside(workflowIds: string[], moves = 0) {
  const detector = new StarvationDetector();
  detector.remove(detector.add("w", 0, inStep), false);
  const others = workflowIds.map((id) => detector.add(id, 1, inStep));
  const body = detector.add("w", moves, inStep);
  detector.stalled(body);
  const after = (ms: number) =>
    vi.advanceTimersByTime(ms) &&
    (detector.isBodyStarved(body) ? detector.moveCountAfter(body, "starved body") : undefined);
  return { detector, others, body, after };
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
  const detector = new StarvationDetector();
  detector.remove(detector.add("w", 0, inStep), true);
  const body = detector.add("w", 0, inStep);
  detector.stalled(body);
  vi.advanceTimersByTime(3_600_000);
  expect([detector.isBodyStarved(body), detector.mayBeBlockedByOthers(body)]).toEqual([false, false]);
});

test("a body that came later cannot hold the lock, and its going on is no sign that the queue moves", () => {
  const { detector, after } = stalledBeside([]);
  after(1);
  const later = detector.add("w", 0, inStep);
  detector.stalled(later);
  after(1_000);
  detector.clearStall(later);
  expect(after(499)).toBe(1);
});

test("the wait starts again each time that the queue advances", () => {
  const { detector, others, after } = stalledBeside(["w"]);
  detector.stalled(others[0]!);
  after(1_000);
  detector.clearStall(others[0]!);
  detector.remove(others[0]!, true);
  expect([after(1_499), after(1)]).toEqual([undefined, 1]);
});

test("moves add up, unless moving has let another run go on", () => {
  const { detector, others, after } = stalledBeside(["w"], 2);
  expect(after(30_000)).toBe(3);
  detector.progressed(others[0]!);
  expect(after(1)).toBe(1);
});

test("a lock stays with a run of the same workflow for as long as its step takes, if only other workflows slept", () => {
  const detector = new StarvationDetector();
  detector.remove(detector.add("sleeper", 0, inStep), false);
  detector.add("w", 0, inStep);
  const body = detector.add("w", 0, inStep);
  detector.stalled(body);
  vi.advanceTimersByTime(3_600_000);
  expect(detector.isBodyStarved(body)).toBe(false);
});

test("a step that does no I/O is moved only once a body has starved and no other step is active", () => {
  const detector = new StarvationDetector();
  const withoutIo = detector.add("w", 0, { hasLocalAttempt: true, msAwaitingFirstIo: 60_000 });
  expect(detector.areStepsStarved()).toBe(false);
  detector.runMoved();
  const other = detector.add("w", 0, inStep);
  expect(detector.areStepsStarved()).toBe(false);
  detector.remove(other, true);
  expect(detector.areStepsStarved()).toBe(true);
  expect(detector.moveCountAfter(withoutIo, "starved steps")).toBe(1);
});
