import { pack } from "@stepwell/sdk/values";
import { expect, onTestFinished, test } from "vitest";
import { openLibsql } from "../hosts/libsql/index.ts";
import { createSqliteHost } from "../hosts/sqlite/index.ts";
import { actorKinds } from "../index.ts";

/** The router alone, with runs that take whatever they are offered. */
function router() {
  const host = createSqliteHost({
    driver: openLibsql(":memory:"),
    kinds: { events: actorKinds.events, run: () => ({ receive: () => ({ value: null }), alarm() {} }) },
    services: { log() {} } as any,
  });
  onTestFinished(() => host.close());
  const call = async (method: string, argument: object) =>
    ((await host.call({ kind: "events", name: "t/e", method, argument })) as any).value;
  return {
    subscribe: (number: number) => call("subscribe", { runId: "r", key: "w", number, eventType: "go", after: 0 }),
    unsubscribe: (number: number) => call("unsubscribe", { runId: "r", key: "w", number }),
    wokenBy: async (id: string) => (await call("publish", { eventType: "go", id, payload: pack(1) })).woke,
  };
}

test("a request that arrives after its wait was closed does not open it again", async () => {
  const { subscribe, unsubscribe, wokenBy } = router();
  await subscribe(1);
  await unsubscribe(2);
  await subscribe(1);
  expect(await wokenBy("a")).toEqual([]);
});

test("a request that arrives after its wait was served does not open it again, and a new one does", async () => {
  const { subscribe, wokenBy } = router();
  await subscribe(1);
  expect(await wokenBy("a")).toEqual(["r"]);
  await subscribe(1);
  expect(await wokenBy("b")).toEqual([]);
  expect(await subscribe(2)).toEqual({ state: "offered" });
});

test("a late request to close a wait leaves a newer one open", async () => {
  const { subscribe, unsubscribe, wokenBy } = router();
  await unsubscribe(1);
  await subscribe(2);
  await unsubscribe(1);
  expect(await wokenBy("a")).toEqual(["r"]);
});
