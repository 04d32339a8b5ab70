import { workflow } from "@stepwell/sdk";
import { expect, test } from "vitest";
import { ref, startEngine } from "./engine.fixture.ts";

const workflows = {
  debounced: workflow({ id: "debounced", debounce: { period: "20ms" }, run: (n: number) => n }),
  throttled: workflow({ id: "throttled", throttle: { limit: 5, period: "1h" }, run: (n: number) => n }),
};

test.each(["debounced", "throttled"])("a %s run that has the id of a deleted one starts", async (workflowId) => {
  const { engine, trigger, ended } = startEngine(workflows);
  for (const n of [1, 2]) {
    await trigger(workflowId, "same", n);
    expect((await ended("same")).output).toBe(n);
    await engine.delete(ref("same"));
  }
});
