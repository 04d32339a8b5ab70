import { createClient } from "@stepwell/sdk/client";
import { afterAll, beforeAll, describe, test } from "vitest";
import { type Home, homes, type Ledger, startHome, startLedger, type TestTenant, until } from "../harness/index.ts";
import { describeEndings } from "./endings.suite.ts";

describe.each(homes)("the workflow language on %s", (home) => {
  let server: Home;
  let t: TestTenant;
  let ledger: Ledger;
  const fixture = new URL("./language.fixture.ts", import.meta.url);
  const stepsOf = async (id: string, query = "") => (await t.get(`/api/runs/${id}/steps${query}`)).steps;
  const framesOf = async (id: string, path = "subscribe", each = (_text: string) => {}) => {
    const response = await fetch(`${t.url}/api/runs/${id}/${path}`, { headers: { authorization: `Bearer ${t.key}` } });
    let text = "";
    for await (const piece of response.body!.pipeThrough(new TextDecoderStream())) {
      text += piece;
      each(text);
    }
    return [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data!));
  };

  beforeAll(async () => {
    [server, ledger] = await Promise.all([startHome(home), startLedger()]);
    t = await server.createTenant();
    await t.deploy(fixture);
  });
  afterAll(() => Promise.all([server?.close(), ledger?.close()]));

  describe.concurrent("steps", () => {
    test("a branch goes on while a slow sibling is still running, and each step runs once", async ({ expect }) => {
      const release = ledger.hold("C");
      const { id } = await t.trigger("overtake", ledger.url);
      await ledger.reached("B");
      release();
      expect((await t.ended(id)).output).toEqual([1, 1]);
      expect(["A", "B", "C"].map(ledger.count)).toEqual([1, 1, 1]);
    });

    test("a step that wins against a long wait ends the run, and leaves no timer, subscription or slot", async ({
      expect,
    }) => {
      const [first, second] = await Promise.all([t.run("quick-win"), t.run("quick-win")]);
      expect([first.output, second.output, first.waitingOn]).toEqual(["step", "step", null]);
      expect((await stepsOf(first.id, "?timeline=true")).map((step: any) => step.status)).toEqual([
        "cancelled",
        "cancelled",
        "completed",
      ]);
      await until(async () => (await t.post("/api/events", { eventType: "rarely" })).wokeCount === 0);
    });

    test("a step that the body did not await is awaited, and nothing is written after the end", async ({ expect }) => {
      const release = ledger.hold("not awaited");
      const { id } = await t.trigger("forgetful", ledger.url);
      await ledger.reached("not awaited");
      expect((await t.get(`/api/runs/${id}`)).status).toBe("running");
      release();
      expect((await t.ended(id)).output).toBe("returned");
      expect((await framesOf(id)).map((frame) => frame.type)).toEqual([
        "run.created",
        "run.started",
        "step.started",
        "step.completed",
        "run.completed",
      ]);
      expect(ledger.count("too late")).toBe(0);
    });

    test("each kind of error gets the attempts it should, and says why", async ({ expect }) => {
      const run = await t.run("failing");
      expect(run.output).toEqual(Array(9).fill("rejected"));
      const steps = Object.fromEntries((await stepsOf(run.id)).map((step: any) => [step.name, step]));
      expect(Object.values(steps).map((step: any) => step.attempts)).toEqual([1, 1, 1, 3, 5, 3, 1, 1, 1]);
      expect(steps.ordinary.history.map((attempt: any) => attempt.error.message)).toEqual(["again", "again", "again"]);
      expect(steps["not an error"].error.message).toBe("just text");
      expect(steps.unstorable.error.message).toContain("a function at list[0].run");
      expect(steps["too large"].error.message).toContain("16777217 bytes; the limit is 16777216");
      expect(steps.nested.error.message).toContain('ctx.sleep() was called inside the step "nested"');
    });

    test("an attempt that times out is aborted and retried with the same idempotency key", async ({ expect }) => {
      const run = await t.run("recovering");
      expect(run.output).toEqual({ attempt: 2, keys: 1, distinct: true, any: "yes" });
      expect((await stepsOf(run.id))[0].history[0].error).toMatchObject({ name: "TimeoutError", code: "TIMEOUT" });
    });

    test("a long backoff is a wait that says when it ends", async ({ expect }) => {
      const run = await t.reaches((await t.trigger("patient")).id, "waiting");
      expect(run.waitingOn).toMatchObject({ type: "retry", name: "flaky" });
      expect(run.waitingOn!.until! - run.createdAt).toBeGreaterThan(1.5 * 3_600_000);
      expect((await stepsOf(run.id))[0]).toMatchObject({
        status: "retrying",
        error: { message: "thrown by the helper" },
      });
    });

    test("a stack names the TypeScript file and line, in and out of a step, for an old version too", async ({
      expect,
    }) => {
      const other = await server.createTenant();
      const { version } = await other.deploy(fixture);
      await other.deploy(new URL("./ending.fixture.ts", import.meta.url));
      for (const inStep of [true, false]) {
        const { error } = await other.run("throwing", inStep, { workflowVersion: version });
        expect(error?.stack).toMatch(/helper\.fixture\.ts:2:\d+/);
        expect(error?.step).toBe(inStep ? "helper" : undefined);
      }
    });

    test("parallel keeps order and its concurrency, and at most 1,000 steps are in flight", async ({ expect }) => {
      expect((await t.run("limited")).output).toEqual({ results: [10, 20, 30, 40, 50, 60, 70], most: 3 });
      expect((await t.run("crowd")).output).toEqual([1_200, 1_000]);
    });

    test("any string is a name, and has an address of its own", async ({ expect }) => {
      const names = ["a", "a", "a#2", "", "__proto__", "constructor", "x\0\n\ud800", "#p1.0/a", "n".repeat(256)];
      const run = await t.run("strange", names);
      expect(run.output).toEqual(names);
      const steps = await stepsOf(run.id);
      expect(steps.map((step: any) => step.name)).toEqual(names);
      expect(steps.slice(0, 3).map((step: any) => step.address)).toEqual(["a", "a#2", "a##2"]);
      expect((await t.run("strange", ["n".repeat(257)])).error?.message).toContain("257 characters; the limit is 256");
    });

    test("children nest and run in parallel", async ({ expect }) => {
      expect((await t.run("fibonacci", 5)).output).toBe(5);
    });
  });

  describe.concurrent("waits", () => {
    test("a message goes to the oldest wait that matches, and one that fails the schema leaves it open", async ({
      expect,
    }) => {
      const { id } = await t.trigger("waiting");
      const { waitingOn } = await t.reaches(id, "waiting");
      expect(waitingOn).toMatchObject({ type: "event", name: "paid", match: { "order.id": 7 }, count: 2 });
      const pay = (payload: unknown) => t.post(`/api/runs/${id}/events`, { eventType: "paid", payload });
      await pay({ order: { id: 8 } });
      await pay({ order: { id: 7 }, total: "a lot" });
      await until(async () => (await stepsOf(id, "?timeline=true")).length === 3);
      await pay({ order: { id: 7 }, total: "12" });
      await pay({ order: { id: 7 } });
      await t.post(`/api/runs/${id}/signals`, { name: "empty", payload: null });
      expect((await t.ended(id)).output).toEqual({
        first: { order: { id: 7 }, total: 12 },
        second: { order: { id: 7 } },
        empty: "undefined",
        late: null,
        other: { order: { id: 8 } },
      });
      expect((await t.get(`/api/runs/${id}/logs`)).logs).toMatchObject([
        { level: "warn", message: expect.stringContaining("total") },
      ]);
      expect((await t.request("POST", `/api/runs/${id}/signals`, { body: { name: "late" } })).status).toBe(409);
    });

    test.for([false, true])(
      "a wait that lost a race stays open until it is cancelled (cancel: %s)",
      async (cancel, { expect }) => {
        const { id } = await t.trigger("loser", cancel);
        await until(async () => (await stepsOf(id, "?timeline=true")).length === 3);
        for (const payload of cancel ? [1] : [1, 2]) await t.post(`/api/runs/${id}/signals`, { name: "note", payload });
        expect((await t.ended(id)).output).toEqual(cancel ? { next: 1, lost: null } : { next: 2, lost: 1 });
      },
    );

    test("a token's URL completes it once with no key, and a reader cannot learn it", async ({ expect }) => {
      const { id } = await t.trigger("callback", ledger.url);
      const [, , url, expired] = (
        await until(() => ledger.entries.find((entry) => entry.startsWith(`url ${id}`)))
      ).split(" ");
      await t.reaches(id, (run) => run.waitingOn?.name === "approval");
      const post = async (to: string) => (await fetch(to, { method: "POST", body: '{"ok":true}' })).status;
      const readable = JSON.stringify([
        await t.get(`/api/runs/${id}`),
        await t.get(`/api/runs/${id}/journal`),
        await stepsOf(id, "?timeline=true"),
      ]);
      const [tokenId, secret] = url!.split("/").at(-1)!.split(".");
      expect([readable.includes(tokenId!), readable.includes(secret!)]).toEqual([true, false]);
      expect([
        await post(`${url!.slice(0, -4)}0000`),
        await post(expired!),
        await post(url!),
        await post(url!),
      ]).toEqual([404, 409, 200, 409]);
      expect((await t.ended(id)).output).toEqual([null, { ok: true }]);
    });

    test("poll stops at a truthy result, or gives up with null", async ({ expect }) => {
      expect((await t.run("polling", ledger.url)).output).toEqual(["ready", null, null]);
      expect([ledger.count("poll"), ledger.count("counted")]).toEqual([3, 4]);
    });
  });

  describe.concurrent("output and schemas", () => {
    test("live and late readers of a stream end with the chunks of the attempt that counted", async ({ expect }) => {
      const release = ledger.hold("streamed");
      const { id } = await t.trigger("streaming", ledger.url);
      const live = await framesOf(id, "streams/text", (text) => text.includes('"chunk":"b"') && release());
      const chunksOf = (frames: any[]) =>
        frames.flatMap((frame) => (frame.type === "stream.reset" ? "reset" : (frame.chunk ?? [])));
      expect(chunksOf(live)).toEqual(["a", "b", "reset", "x", "y", "z"]);
      expect(chunksOf(await framesOf(id, "streams/text")).filter((chunk) => chunk !== "reset")).toEqual([
        "x",
        "y",
        "z",
      ]);
    });

    test("progress in a hot loop is coalesced, logs are bounded, and the context is frozen", async ({ expect }) => {
      const { id } = await createClient({ url: t.url, key: t.key }).trigger("reporting", undefined, {
        labels: { team: "a" },
        context: { user: { id: 1 } },
      });
      const run = await t.ended(id);
      expect(run.progress).toEqual({ current: 200_000, total: 200_000, message: "counting" });
      expect(run.output).toEqual({
        run: { id, workflowId: "reporting", version: run.workflowVersion, labels: { team: "a" } },
        context: { user: { id: 1 } },
        frozen: true,
      });
      expect((await framesOf(id)).filter((frame) => frame.type === "progress").length).toBeLessThan(200);
      const { logs } = await t.get(`/api/runs/${id}/logs`);
      expect(logs[0]).toMatchObject({
        level: "error",
        step: "hot loop",
        attempt: 1,
        data: { handler: "[Function handler]" },
      });
      expect(Buffer.byteLength(logs[1].message)).toBeLessThanOrEqual(65_536);
      expect(logs[1].message).toContain("80000 bytes; the limit is 65536");
    });

    test("defaults and transforms are applied once, and what a schema refuses fails the run", async ({ expect }) => {
      const [good, odd, much] = await Promise.all(
        [{ cents: 2 }, { cents: 2, even: 3 }, { cents: 20 }].map((input) => t.run("parsed", input)),
      );
      expect(good!.output).toEqual({ cents: "200", same: true, unit: "ct" });
      expect(odd).toMatchObject({
        error: { code: "invalid_input", message: expect.stringContaining("even: must be even") },
        steps: { started: 0 },
      });
      expect(much!.error).toMatchObject({ code: "invalid_output", message: expect.stringContaining("cents") });
    });
  });

  describeEndings(() => ({ home, server, t, ledger, fixture }));
});
