import { AsyncLocalStorage } from "node:async_hooks";
import { workflow } from "@stepwell/sdk";
import { expect, test } from "vitest";
import { createLauncher, type Place, portableHost } from "./runtime.ts";

test("a program's own host works with the members that were released", async () => {
  const { places, nextTurn, afterReports } = portableHost(new AsyncLocalStorage<Place>());
  class Host {
    places = places;
    nextTurn = nextTurn;
    afterReports = afterReports;
    #asked = new Set<object>();
    hasOrdinaryWork(body: object) {
      this.#asked.add(body);
      return false;
    }
    get asked() {
      return [...this.#asked];
    }
  }
  let place: Place | undefined;
  const sleeper = workflow({
    id: "a",
    async run(_, ctx) {
      place = places.getStore();
      await ctx.sleep("nap", "1h");
    },
  });
  const host = new Host();
  const seed = { id: "r", workflowId: "a", labels: {}, input: "", context: "", seed: "", renewed: [], seeded: [] };
  const task = { type: "run", replayTo: 1, run: { ...seed, startedAt: 0, said: { count: 0, before: 0 } } };
  const reports: unknown[] = [];
  const launch = createLauncher(async () => ({ sleeper }), host);
  const execution = launch({ task, workload: { version: "v" } } as any, (report) => reports.push(report));
  execution.feed([{ type: "start", seq: 1, at: 0, key: "sleep:nap", kind: "sleep" }]);
  await expect.poll(() => reports).toEqual([{ type: "idle", seen: 1 }]);
  execution.close();
  expect(host.asked).toHaveLength(1);
  expect(host.asked[0]).toBe(place?.body);
});
