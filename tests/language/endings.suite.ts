import { describe, test } from "vitest";
import { type Home, type HomeName, type Ledger, stillAlive, type TestTenant, until } from "../harness/index.ts";

type Setting = { home: HomeName; server: Home; t: TestTenant; ledger: Ledger; fixture: URL };

/** How runs stop, and start again. It shares the server of the file that calls it. */
export function describeEndings(setting: () => Setting) {
  const reported = (prefix: string) =>
    setting()
      .ledger.entries.filter((entry) => entry.startsWith(`${prefix} `))
      .map((entry) => entry.slice(prefix.length + 1));
  const stepsOf = async (id: string) =>
    (await setting().t.get(`/api/runs/${id}/steps`)).steps.map(
      (step: any) => `${step.kind} ${step.name} ${step.status}`,
    );
  const undone = ["undo car", "undo hotel", "undo hotel", "undo flight"];

  describe.concurrent("stopping", () => {
    test("a failure compensates newest first, and one that fails is shown and stops no other", async ({ expect }) => {
      const { t, ledger } = setting();
      const run = await t.run("saga", { ledger: ledger.url, end: "fail" });
      expect(run).toMatchObject({
        status: "failed",
        error: { message: "declined", step: "pay" },
        steps: { failedCompensations: 1 },
      });
      expect(reported(run.id)).toEqual(undone);
      expect((await stepsOf(run.id)).slice(3)).toEqual([
        "step pay failed",
        "compensation car completed",
        "compensation hotel failed",
        "compensation flight completed",
      ]);
      expect((await t.request("POST", `/api/runs/${run.id}/cancel`)).status).toBe(409);
    });

    test("a cancel compensates while the run is stopping, and the body never sees it", async ({ expect }) => {
      const { t, ledger } = setting();
      const { id } = await t.trigger("saga", { ledger: ledger.url, end: "wait" });
      const release = ledger.hold(`${id} undo car`);
      await t.reaches(id, "waiting");
      await t.post(`/api/runs/${id}/cancel`);
      await ledger.reached(`${id} undo car`);
      expect((await t.post(`/api/runs/${id}/cancel`)).status).toBe("stopping");
      expect((await t.request("DELETE", `/api/runs/${id}`)).status).toBe(409);
      release();
      expect(await t.ended(id)).toMatchObject({ status: "cancelled", error: { code: "cancelled" } });
      expect(reported(id)).toEqual(undone);
    });

    test.for([
      ["obeys", ["step slow cancelled"]],
      ["remote", ["step slow cancelled"]],
      ["finishes", ["step slow completed", "compensation slow completed"]],
    ] as const)(
      "a cancel aborts a slow step that %s, with no retry and no way back",
      async ([manner, steps], { expect }) => {
        const { t, ledger } = setting();
        const { id } = await t.trigger("slow", { ledger: ledger.url, manner });
        await ledger.reached(`${id} started`);
        await t.post(`/api/runs/${id}/cancel`);
        expect((await t.ended(id)).status).toBe("cancelled");
        expect(reported(id).slice(1)).toEqual([
          "started",
          "aborted true",
          ...(manner === "finishes" ? ["undone"] : []),
        ]);
        expect(await stepsOf(id)).toEqual(steps);
      },
    );

    test("a step that ignores a cancel is given up after the grace period, and its process is killed", async ({
      expect,
      skip,
    }) => {
      const { home, server, ledger, fixture } = setting();
      skip(home === "browser", "A step has no process of its own in a browser, so there is none to kill.");
      const t = await server.createTenant();
      await t.deploy(fixture);
      const { id } = await t.trigger("slow", { ledger: ledger.url, manner: "ignores" });
      await ledger.reached(`${id} started`);
      expect((await t.post(`/api/runs/${id}/cancel`)).waitingOn).toMatchObject({ type: "step", name: "slow" });
      expect((await t.ended(id)).status).toBe("cancelled");
      await until(() => stillAlive([Number(reported(`${id} pid`)[0])]).length === 0);
    });

    test("a run can be cancelled while it is queued or backing off", async ({ expect }) => {
      const { t } = setting();
      const delayed = await t.trigger("idle", undefined, { delay: "1h" });
      expect(delayed).toMatchObject({
        status: "queued",
        waitingOn: { type: "delay", until: delayed.createdAt + 3_600_000 },
      });
      expect(await t.post(`/api/runs/${delayed.id}/cancel`)).toMatchObject({ status: "cancelled", startedAt: null });
      const { id } = await t.reaches((await t.trigger("patient")).id, "waiting");
      expect((await t.post(`/api/runs/${id}/cancel`)).status).toBe("cancelled");
      expect(await stepsOf(id)).toEqual(["step flaky cancelled"]);
    });

    test("a cancel reaches attached children before the parent compensates, and spares detached ones", async ({
      expect,
    }) => {
      const { t, ledger } = setting();
      const { id } = await t.trigger("family", ledger.url);
      const child = (await t.reaches(id, (run) => run.waitingOn?.name === "saga")).waitingOn!.runId!;
      await t.reaches(child, "waiting");
      await t.post(`/api/runs/${id}/cancel`);
      await t.ended(id);
      expect(await t.get(`/api/runs/${child}`)).toMatchObject({ status: "cancelled", source: { type: "child", id } });
      expect(ledger.entries.indexOf("family undone")).toBeGreaterThan(ledger.entries.indexOf(`${child} undo flight`));
      const detached = (await t.get(`/api/runs/${id}/step?address=detached`)).output;
      await t.post(`/api/runs/${detached}/signals`, { name: "wake", payload: "alive" });
      expect((await t.ended(detached)).output).toBe("alive");
    });

    test("a run fails at its timeout", async ({ expect }) => {
      const run = await setting().t.run("deadline");
      expect(run).toMatchObject({ status: "failed", error: { name: "TimeoutError" } });
      expect(run.completedAt! - run.startedAt!).toBeGreaterThanOrEqual(2_000);
    });
  });

  describe.concurrent("starting again", () => {
    const failedPipeline = async (tag: string, reserve = false) => {
      const { t, ledger } = setting();
      const { id } = await t.trigger("pipeline", { ledger: ledger.url, tag, reserve }, { labels: { tag } });
      await t.post(`/api/runs/${id}/signals`, { name: "unread", payload: "kept" });
      await t.post(`/api/runs/${id}/signals`, { name: "go", payload: "went" });
      return t.reaches(id, "failed");
    };
    const finish = async (tag: string, id: string) => {
      await setting().t.reaches(id, (run) => run.waitingOn?.type === "token");
      await fetch(reported(`${tag} url`)[0]!, { method: "POST", body: '"signed"' });
      return (await setting().t.ended(id)).output as any;
    };
    const keys = (tag: string, step: string) => new Set(reported(`${tag} key ${step}`)).size;

    test("a resume keeps steps, waits, keys, open tokens and unread messages, and works once", async ({ expect }) => {
      const { t } = setting();
      const failed = await failedPipeline("plain");
      const resumed = await t.post(`/api/runs/${failed.id}/resume`, { triggeredByUserId: "u1" });
      expect(resumed).toMatchObject({
        labels: { tag: "plain" },
        source: { type: "resume", id: failed.id, userId: "u1" },
      });
      expect(await finish("plain", resumed.id)).toMatchObject({
        extracted: "extract 1",
        go: "went",
        reserved: "reserve 1",
        loaded: "load 2",
        unread: "kept",
        receipt: "signed",
      });
      expect(keys("plain", "load")).toBe(1);
      expect((await t.get(`/api/runs/${resumed.id}/logs`)).logs).toEqual([]);
      expect(await t.get(`/api/runs/${failed.id}`)).toMatchObject({ status: "failed", resumedAs: resumed.id });

      const resume = async (id: string, body = {}) =>
        (await t.request("POST", `/api/runs/${id}/resume`, { body })).status;
      expect([
        await resume(failed.id),
        await resume(resumed.id),
        await resume(failed.id, { force: true, resumeFromStep: "nope" }),
      ]).toEqual([409, 409, 400]);
      expect(await resume(failed.id, { force: true })).toBe(200);
    });

    test("a resume goes back to a step that was compensated, which gets a fresh key", async ({ expect }) => {
      const resumed = await setting().t.post(`/api/runs/${(await failedPipeline("undone", true)).id}/resume`, {});
      expect(await finish("undone", resumed.id)).toMatchObject({
        extracted: "extract 1",
        reserved: "reserve 2",
        loaded: "load 2",
      });
      expect([keys("undone", "reserve"), keys("undone", "load")]).toEqual([2, 1]);
    });

    test("a resume can start from an earlier step, with results given for others", async ({ expect }) => {
      const body = { resumeFromStep: "reserve", seedResults: { extract: "corrected", load: "by hand" } };
      const resumed = await setting().t.post(`/api/runs/${(await failedPipeline("early")).id}/resume`, body);
      expect(await finish("early", resumed.id)).toMatchObject({
        extracted: "corrected",
        reserved: "reserve 2",
        loaded: "by hand",
      });
    });

    test("a run that is unknown here can be resumed from seeded results", async ({ expect }) => {
      const { t, ledger } = setting();
      const body = {
        workflowId: "pipeline",
        input: { ledger: ledger.url, tag: "seeded" },
        resumeFromStep: "load",
        seedResults: { extract: "e", reserve: "r" },
      };
      const { id } = await t.post("/api/runs/from-elsewhere/resume", body);
      for (const name of ["go", "unread"]) await t.post(`/api/runs/${id}/signals`, { name });
      expect(await finish("seeded", id)).toMatchObject({ extracted: "e", reserved: "r", loaded: "load 1" });
      expect(ledger.count("seeded extract")).toBe(0);
      expect((await t.request("POST", "/api/runs/from-elsewhere/resume", { body: {} })).status).toBe(404);
    });

    test("a retrigger starts afresh with the same input, and a delete frees the id", async ({ expect }) => {
      const { t } = setting();
      const failed = await failedPipeline("again");
      const again = await t.post(`/api/runs/${failed.id}/retrigger`);
      expect(again).toMatchObject({
        input: failed.input,
        labels: failed.labels,
        source: { type: "retrigger", id: failed.id },
      });
      await t.reaches(again.id, "waiting");
      expect(keys("again", "extract")).toBe(2);

      await t.call("DELETE", `/api/runs/${failed.id}`);
      expect((await t.request("GET", `/api/runs/${failed.id}`)).status).toBe(404);
      expect(await t.run("fibonacci", 1, { runId: failed.id })).toMatchObject({
        id: failed.id,
        output: 1,
        steps: { started: 1 },
      });
    });
  });
}
