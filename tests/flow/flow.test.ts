import { createClient } from "@stepwell/sdk/client";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Home, homes, type Ledger, startHome, startLedger, type TestTenant, until } from "../harness/index.ts";

describe.each(homes)("flow control and events on %s", (home) => {
  let server: Home;
  let t: TestTenant;
  let ledger: Ledger;
  const input = (key: string, tag: string | number = "") => ({ ledger: ledger.url, key, tag: String(tag) });
  const reported = (key: string) =>
    ledger.entries.filter((entry) => entry.startsWith(`${key} `)).map((entry) => entry.slice(key.length + 1));
  const queued = (id: string) =>
    t.reaches(id, (run) => run.waitingOn?.type === "concurrency" && run.waitingOn.message.includes("limit"));
  const news = (key: string, n: number) =>
    t.post("/api/events", { eventType: "news", id: `${key}-${n}`, payload: { about: { key }, n } });

  /** The most runs that were between their "in" and their "out" at one time. A repeated step counts once. */
  const mostAtOnce = (key: string) => {
    const inside = new Set<string>();
    return Math.max(
      ...reported(key).map((entry) => {
        const [way, tag] = entry.split(" ");
        if (way === "in") inside.add(tag!);
        else inside.delete(tag!);
        return inside.size;
      }),
    );
  };

  beforeAll(async () => {
    [server, ledger] = await Promise.all([startHome(home), startLedger()]);
    t = await server.createTenant();
    await t.deploy(new URL("./flow.fixture.ts", import.meta.url));
  });
  afterAll(() => Promise.all([server?.close(), ledger?.close()]));

  describe.concurrent("while the server stays up", () => {
    test("a key's queue goes by priority, then arrival, however its runs were started", async ({ expect }) => {
      const earlier = await t.run("single", input("order", "retrigger"));
      const release = ledger.hold("order in holder");
      const holder = await t.trigger("single", input("order", "holder"));
      await ledger.reached("order in holder");

      const api = await queued((await t.trigger("single", input("order", "api"))).id);
      expect(api).toMatchObject({
        status: "queued",
        concurrencyKey: "order",
        waitingOn: { name: "order", message: expect.stringContaining(holder.id) },
      });
      await queued(
        (await t.post("/api/runs/batch", { runs: [{ workflowId: "single", input: input("order", "batch") }] })).runs[0]
          .id,
      );
      await queued((await t.post("/api/events", { eventType: "sync", payload: input("order", "event") })).started[0]);
      const parent = await t.reaches((await t.trigger("delegating", input("order", "child"))).id, "waiting");
      await until(async () => (await t.request("GET", `/api/runs/${parent.waitingOn!.runId}`)).status === 200);
      await queued(parent.waitingOn!.runId!);
      const last = await queued((await t.post(`/api/runs/${earlier.id}/retrigger`)).id);
      await queued((await t.trigger("single", input("order", "urgent"), { priority: 5 })).id);
      await t.post(
        `/api/runs/${(await queued((await t.trigger("single", input("order", "withdrawn"))).id)).id}/cancel`,
      );
      expect((await t.run("single", input("another key"))).status).toBe("completed");

      release();
      await t.ended(last.id);
      const order = ["retrigger", "holder", "urgent", "api", "batch", "event", "child", "retrigger"];
      expect(reported("order")).toEqual(order.flatMap((tag) => [`in ${tag}`, `out ${tag}`]));
    });

    test("a trigger's concurrencyKey limits a workflow that sets no limit", async ({ expect }) => {
      await Promise.all([1, 2, 3, 4].map((tag) => t.run("plain", input("own", tag), { concurrencyKey: "k" })));
      expect(mostAtOnce("own")).toBe(1);
    });

    test("reject turns a run away as a durable, cancelled run", async ({ expect }) => {
      const release = ledger.hold("picky in 1");
      const first = await t.trigger("picky", input("picky", 1));
      await ledger.reached("picky in 1");
      expect(await t.run("picky", input("picky", 2))).toMatchObject({
        status: "cancelled",
        error: { code: "rejected" },
        startedAt: null,
      });
      release();
      expect((await t.ended(first.id)).status).toBe("completed");
    });

    test("cancel-oldest supersedes the holder, and the client's result follows", async ({ expect }) => {
      const first = await createClient({ url: t.url, key: t.key }).trigger("fresh", input("fresh"));
      await t.reaches(first.id, "waiting");
      const second = await t.reaches((await t.trigger("fresh", input("fresh"))).id, "waiting");
      expect(await t.get(`/api/runs/${first.id}`)).toMatchObject({
        status: "cancelled",
        error: { code: "superseded" },
        supersededBy: second.id,
      });
      await t.post(`/api/runs/${second.id}/signals`, { name: "done", payload: "newest" });
      expect(await first.result()).toBe("newest");
    });

    test("triggers inside a collecting debounce make one run with all their inputs, in order", async ({ expect }) => {
      const ids = [];
      for (let tag = 0; tag < 10; tag++) ids.push((await t.trigger("collecting", input("burst", tag))).id);
      const runs = await Promise.all(ids.map((id) => t.ended(id)));
      expect(runs.at(-1)!.output).toEqual([..."0123456789"]);
      expect(runs.slice(0, -1).map((run) => run.error?.code)).toEqual(Array(9).fill("superseded"));
    });

    test("a key function that throws fails its run, with the error", async ({ expect }) => {
      expect(await t.run("bad-key", {})).toMatchObject({ status: "failed", error: { name: "TypeError" } });
    });

    test("a child that needs its parent's slot is turned away instead of waiting for ever", async ({ expect }) => {
      expect((await t.run("recursive", 1)).error).toMatchObject({
        code: "deadlock",
        message: expect.stringContaining("can never come free"),
      });
    });

    test("an event starts each workflow that it fits once, and is listed with what it caused", async ({ expect }) => {
      const signup = (id: string, payload: object) => t.post("/api/events", { eventType: "signup", id, payload });
      expect((await signup("free", { plan: "free" })).started).toEqual([]);
      const { started } = await signup("pro", { plan: "pro", seats: 5 });
      expect((await signup("pro", { plan: "pro" })).started).toEqual(started);
      await until(async () => (await t.request("GET", `/api/runs/${started[0]}`)).status === 200);
      expect(await t.ended(started[0])).toMatchObject({
        output: [{ plan: "pro", seats: 5 }, null],
        source: { type: "event", id: "pro" },
      });
      expect((await t.get("/api/events?eventType=signup")).events).toMatchObject([
        { id: "pro", started },
        { id: "free" },
      ]);
      expect(started).toHaveLength(1);
    });
  });

  describe("across kill -9", () => {
    let crowd: string[];
    let paced: string[];
    let listener: string;

    beforeAll(async () => {
      const batch = async (workflowId: string, key: string, length: number) => {
        const runs = Array.from({ length }, (_, tag) => ({ workflowId, input: input(key, tag) }));
        return (await t.post("/api/runs/batch", { runs })).runs.map((run: any) => run.id);
      };
      await news("mine", 0);
      const releases = [ledger.hold("mine busy"), ledger.hold("paced in 0"), ledger.hold("paced in 1")];
      listener = (await t.trigger("listener", input("mine"), { delay: "1s" })).id;
      await news("mine", 1);
      await news("theirs", 9);
      [crowd, paced] = await Promise.all([batch("pair", "crowd", 200), batch("paced", "paced", 9)]);
      await ledger.reached("mine busy");
      await news("mine", 2);
      // Runs are granted, start, finish and release all the time now, so each kill falls between two of those.
      for (const finished of [20, 90]) {
        await until(() => reported("crowd").length >= 2 * finished);
        await server.restart();
      }
      await news("mine", 2);
      await news("mine", 3);
      for (const release of releases) release();
    }, 300_000);

    test("200 runs under a limit of 2 all finish unaided, and never three at once", async () => {
      for (const id of crowd) expect((await t.ended(id)).status).toBe("completed");
      expect(mostAtOnce("crowd")).toBeLessThanOrEqual(2);
    });

    test("a throttled, limited queue drains with no new traffic, at its pace", async () => {
      const starts = (await Promise.all(paced.map((id) => t.ended(id)))).map((run) => run.startedAt!).sort();
      expect(mostAtOnce("paced")).toBe(2);
      for (let i = 3; i < 9; i++) expect(starts[i]! - starts[i - 3]!).toBeGreaterThanOrEqual(1_000);
    });

    test("events sent while a run is queued, mid-step, restarting or waiting arrive once and in order", async () => {
      await t.reaches(listener, (run) => run.waitingOn?.type === "event");
      await news("mine", 4);
      expect((await t.ended(listener)).output).toEqual([1, 2, 3, 4, null]);
    });
  });
});
