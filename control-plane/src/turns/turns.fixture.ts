import { onTestFinished } from "vitest";

/** Gives a function that says which turn of the event loop this is. */
export function countTurns(): () => number {
  let turn = 0;
  let immediate = setImmediate(function count() {
    turn++;
    immediate = setImmediate(count);
  });
  onTestFinished(() => clearImmediate(immediate));
  return () => turn;
}
