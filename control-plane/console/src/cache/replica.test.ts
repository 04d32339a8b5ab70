import { expect, test } from "vitest";
import { keyOf } from "./records.ts";
import { Replica } from "./replica.ts";

const run = (createdAt: number, checksum = "1"): any => ({
  kind: "run",
  id: `r${createdAt}`,
  checksum,
  value: { id: `r${createdAt}`, createdAt },
});
const summary: any = { kind: "summary", id: "r1", checksum: "s", value: {} };

function replicaOf(...records: any[]) {
  const replica = new Replica([]);
  replica.apply({ put: records, remove: [] }, 0);
  return replica;
}

test("it wants what differs from the index, and drops what the index no longer lists", () => {
  const { wanted, unlisted } = replicaOf(run(1), run(2), run(3)).compare([run(1), run(2, "2"), run(4)], ["run"]);
  expect([wanted.map(keyOf), unlisted.map(keyOf)]).toEqual([["run:r2", "run:r4"], ["run:r3"]]);
});

test("the window moves on with new runs, and a late change of an old run stays out", () => {
  const replica = replicaOf(...Array.from({ length: 1_000 }, (_, index) => run(index + 1)));
  expect(replica.since).toBe(0);
  expect(replica.apply({ put: [run(1_001)], remove: [] }).remove).toEqual([{ kind: "run", id: "r1" }]);
  expect(replica.since).toBe(2);
  expect(replica.apply({ put: [run(1, "2")], remove: [] })).toEqual({ put: [], remove: [] });
});

test("a summary lasts until its run changes", () => {
  const replica = replicaOf(run(1));
  replica.apply({ put: [summary, run(1)], remove: [] });
  expect(replica.snapshot()!.summaries.has("r1")).toBe(true);
  expect(replica.apply({ put: [run(1, "2")], remove: [] }).remove).toEqual([{ kind: "summary", id: "r1" }]);
});
