import { expect, test } from "vitest";
import { DamagedRecord, Records } from "./records.ts";

function setUp() {
  const rows = new Map<string, string>();
  const storage: any = { get: rows.get.bind(rows), put: rows.set.bind(rows), delete: rows.delete.bind(rows) };
  return { rows, open: () => new Records(storage) };
}

const value = JSON.stringify(Array(200_000).fill("é\n"));
const record = [{ outcome: { value }, error: "\ud800".repeat(70_000) }];

test("a large value is stored unescaped, comes back the same, and leaves nothing behind", () => {
  const { rows, open } = setUp();
  open().put("k", record);
  expect([...rows.values()].join("")).toContain(value);
  const records = open();
  expect(records.get("k")).toEqual(record);
  records.delete("k");
  expect(rows.size).toBe(0);
});

test("a record in the parts of format 1 is read", () => {
  const { rows, open } = setUp();
  rows.set("k", "#2").set("~k~0", '{"a":"x').set("~k~1", 'y"}');
  expect(open().get("k")).toEqual({ a: "xy" });
});

test.each([
  ["missing", (rows: Map<string, string>) => rows.delete("~k~2")],
  ["cut short", (rows: Map<string, string>) => rows.set("~k~2", rows.get("~k~2")!.slice(1))],
])("a record with a part that is %s is damaged", (_, damage) => {
  const { rows, open } = setUp();
  open().put("k", record);
  damage(rows);
  expect(() => open().get("k")).toThrow(DamagedRecord);
});
