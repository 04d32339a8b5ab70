import { endpoint, workflow } from "@stepwell/sdk";
import { FORMAT } from "@stepwell/sdk/wire";
import { expect, test } from "vitest";
import { definitionsOf } from "./definitions.ts";

const run = () => new Response();

test.each([workflow({ id: "a", run }), endpoint({ id: "a", run })])(
  "a definition carries its format, and a newer one is refused with both",
  (definition) => {
    expect(Reflect.get(definition, FORMAT)).toBe(1);
    expect(definitionsOf({ definition }).size).toBe(1);
    expect(() => definitionsOf({ newer: { ...definition, [FORMAT]: 2 } })).toThrow(/format 2, .* up to 1\. Upgrade/);
  },
);
