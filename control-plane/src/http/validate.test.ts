import { createFleetBody, createKeyBody } from "@stepwell/sdk/api";
import { batchTriggerBody } from "@stepwell/sdk/wire";
import { expect, test } from "vitest";
import { validate } from "./validate.ts";

test("a list over its limit is refused before any of its items is read", () => {
  const unread = (length) => Object.defineProperty(new Array(length), 0, { get: () => expect.unreachable() });
  expect(() => validate(batchTriggerBody, { runs: [{ workflowId: "a", tags: unread(33) }] }, "It")).toThrow(
    "runs.0.tags: The list is 33 items; the limit is 32.",
  );
  expect(() => validate(createFleetBody, { id: "a", target: { kind: "http", runners: unread(257) } }, "It")).toThrow(
    "target.runners: The list is 257 items; the limit is 256.",
  );
});

test("a refusal names each field and its fault, a misspelt one too", () => {
  expect(() => validate(createKeyBody, { tll: "1h" }, "The body")).toThrow(
    'The body is not valid. role: It is required. Unrecognized key: "tll".',
  );
  expect(() => validate(createKeyBody, { role: "read", ttl: true }, "It")).toThrow("ttl: Expected number or string.");
});
