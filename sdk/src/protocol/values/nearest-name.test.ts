import { expect, test } from "vitest";
import { nearestName } from "./nearest-name.ts";

const names = ["tag", "retry", "status", "since", "timeout", "timezone", "version", "workflowId", "concurrency"];

test.each([
  ["timout", "timeout"],
  ["statsu", "status"],
  ["STATUS", "status"],
  ["workflow_ids", "workflowId"],
  ["retries", "retry"],
  ["statuses", "status"],
  ["tags", "tag"],
  ["tga", "tag"],
  ["concurancy", "concurrency"],
])("%s is a slip for %s", (given, name) => {
  expect(nearestName(given, names)).toBe(name);
});

test.each(["", "t", "tab", "etag", "nonce", "session", "time", "x".repeat(100_000)])("word %# is no slip", (given) => {
  expect(nearestName(given, names)).toBeUndefined();
});
