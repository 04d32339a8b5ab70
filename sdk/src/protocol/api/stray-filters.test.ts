import { expect, test } from "vitest";
import { findStrayFilter, LABEL_PARAMETER } from "./stray-filters.ts";

const names = ["workflowId", "status", "tag", "runId", "version", "since", "until", "limit", LABEL_PARAMETER];
const judge = (name: string) => findStrayFilter([name], { names });

test.each([
  ...["statsu", "Status", "statuses", "state", "status[]", "filter[status]", "status_in", "status!"].map((name) => [
    name,
    "status",
  ]),
  ...["workflow_id", "workflow", "workflowIds", "workflowName"].map((name) => [name, "workflowId"]),
  ...["labels.team", "label[team]", "label", "label_team", "Label.team"].map((name) => [name, "label.<key>"]),
  ["tags", "tag"],
  ["id", "runId"],
  ["workflowVersion", "version"],
  ["created_after", "since"],
  ["createdAt[gte]", "since"],
  ["before", "until"],
  ["limt", "limit"],
])("%s is refused, and %s is named", (name, right) => {
  expect(judge(name)).toBe(`"${name}" is not a filter here. Did you mean "${right}"?`);
});

test.each(["input.email", "input.status", "output[total]", "inputEmail", "concurrencyKey", "eventType", "level", "q"])(
  "%s is refused with the filters that there are",
  (name) => expect(judge(name)).toBe(`"${name}" is not a filter here. Use ${names.join(", ")}.`),
);

test("what tools add, and what is unlike any filter, passes", () => {
  const passing = `_ t v r cb ts rand nonce nocache cacheBust timestamp time session etag tab token key api_key ref
    utm_source utm_id _rsc __cf_chl_tk _vercel_share fbclid gclid callback format pretty lang wait page sort cursor
    offset 1735000000000 0.4827 label.team label.a.b[0] status`;
  expect([...passing.split(/\s+/), ""].filter(judge)).toEqual([]);
});

test("a list with no filters refuses those of others, and its own items' fields", () => {
  const parameters = { names: [], fields: ["role"] };
  for (const name of ["status", "label.team", "role"]) {
    expect(findStrayFilter(["_", name], parameters)).toMatch(/is not a filter here. This route takes none/);
  }
});
