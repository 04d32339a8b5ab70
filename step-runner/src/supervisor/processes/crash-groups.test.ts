import { expect, test } from "vitest";
import { splitAfterDeath } from "./crash-groups.ts";

const NOW = 10_000;
const member = (at = 0) => ({ attempts: new Map([["step:a", Infinity]]), latest: { key: "step:a", at } });
type Member = ReturnType<typeof member>;

/** How many processes die before the culprit is alone, if each names the execution that `name` picks. */
function deaths(executions: Member[], culprit: Member, name: (all: Member[]) => Member | undefined): number {
  for (let count = 1; ; count++) {
    const execution = name(executions);
    const named = execution && { execution, key: "step:a" };
    const split = splitAfterDeath({ executions, at: NOW, named, wasGroup: count > 1 });
    const { group, suspects } = split.get(culprit)!;
    if (group === undefined || suspects) return count;
    executions = executions.filter((other) => split.get(other)?.group === group && !split.get(other)?.suspects);
  }
}

const crowd = Array.from({ length: 300 }, () => member());

test("a culprit that is named, or had just begun, is alone after one death", () => {
  expect(deaths(crowd, crowd[7]!, () => crowd[7])).toBe(1);
  const late = member(NOW - 5);
  expect(deaths([...crowd, late], late, () => undefined)).toBe(1);
});

test("with no clue any of 300 is alone after three deaths, and with false clues after four", () => {
  for (const culprit of crowd) {
    expect(deaths(crowd, culprit, () => undefined)).toBeLessThanOrEqual(3);
    expect(deaths(crowd, culprit, (all) => all.find((other) => other !== culprit))).toBeLessThanOrEqual(4);
  }
});
