import { type Client, createClient } from "@stepwell/sdk/client";
import { createHandler } from "@stepwell/sdk/handler";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  chromiumPath,
  lacks,
  launchChromium,
  startTestServer,
  type TestServer,
  type TestTenant,
} from "../harness/index.ts";
import { type App, cutAfterOneEvent, openPage, perUser, startApp, userOf, workflowsFile } from "./app.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the hooks, under StrictMode", () => {
  let server: TestServer;
  let tenant: TestTenant;
  let platform: Client;
  let app: App;
  let browser: Browser;

  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(), launchChromium()]);
    tenant = await server.createTenant();
    await tenant.deploy(workflowsFile);
    platform = createClient({ url: tenant.url, key: tenant.key });
    const handler = createHandler(platform, { auth: perUser, onError() {} });
    app = await startApp(async (request) => {
      const response = await handler.handle(request, "/app");
      return userOf(request) === "cut" ? cutAfterOneEvent(response) : response;
    });
  });
  afterAll(async () => {
    await browser?.close();
    app?.close();
    await server?.close();
  });

  const start = (user: string, workflowId: string, options = {}) =>
    platform.trigger(workflowId, undefined, { labels: { user }, ...options });
  const messages = (...texts: string[]) => texts.map((message) => ({ message }));

  test("useWorkflow triggers, follows and resets", async () => {
    await using tab = await openPage(browser, app, "workflow");
    const hook = await tab.mount("stepwell.useWorkflow", "gated");
    expect(await hook.state()).toMatchObject({ runId: null, status: null, isActive: false });
    const { id } = await hook.call("trigger");
    await expect.poll(hook.state).toMatchObject({
      ...{ runId: id, isWaiting: true, isActive: true, logs: messages("one") },
      ...{ progress: { current: 1, total: 2, message: "half" }, waitingOn: { type: "signal" } },
    });
    await platform.runs.signal(id, "go", "done");
    await expect.poll(hook.state).toMatchObject({ isCompleted: true, isTerminal: true, output: "done", error: null });
    await hook.call("reset");
    await expect.poll(hook.state).toMatchObject({ runId: null, status: null, progress: null, logs: [] });
    expect(tab.errors).toEqual([]);
  });

  test("triggerAndWait settles for no output, a large one, a failure, a refusal and a superseded run", async () => {
    await using tab = await openPage(browser, app, "wait");
    const mount = (id: string) => tab.mount("stepwell.useWorkflow", id, { followLatest: false, onFail: "callback" });
    expect(await (await mount("nothing")).call("triggerAndWait")).toBeNull();

    const large = await mount("large");
    expect(await large.call("triggerAndWait")).toHaveLength(40_000);
    await expect.poll(large.state).toMatchObject({ isCompleted: true, output: "x".repeat(40_000) });

    const declined = await mount("declined");
    await expect(declined.call("triggerAndWait")).rejects.toThrow("The card was declined.");
    await expect.poll(declined.calls).toMatchObject([["onFail", { name: "CardError" }]]);

    const double = await mount("double");
    await expect(double.call("trigger", {})).rejects.toThrow();
    await expect.poll(double.state).toMatchObject({ isTriggering: false, error: { code: "invalid_input" } });

    const newest = await mount("newest");
    const result = newest.call("triggerAndWait", { n: 1 });
    await expect.poll(newest.state).toMatchObject({ isWaiting: true });
    const successor = await platform.trigger("newest", { n: 2 }, { labels: { user: "wait" } });
    expect(await result).toBe(2);
    await expect.poll(newest.state).toMatchObject({ runId: successor.id, output: 2 });
    expect(await newest.calls()).toEqual([]);
  });

  test("useWorkflow resumes an unfinished run and follows a new one, unless told not to", async () => {
    const first = await start("resume", "gated");
    await expect.poll(() => platform.runs.list({ runId: first.id, status: "waiting" })).toMatchObject({ runs: [{}] });
    await using tab = await openPage(browser, app, "resume");
    const mount = (options: object) => tab.mount("stepwell.useWorkflow", "gated", options);
    const idle = await mount({ autoResume: false, followLatest: false });
    const pinned = await mount({ initialRunId: first.id, followLatest: false });
    const following = await mount({});
    await expect.poll(following.state).toMatchObject({ runId: first.id, isWaiting: true });
    const second = await start("resume", "gated");
    await expect.poll(following.state).toMatchObject({ runId: second.id, isWaiting: true });
    expect([(await idle.state()).runId, (await pinned.state()).runId]).toEqual([null, first.id]);
  });

  test("a run is seen whole, and completes once, before, during and after, with the link cut at every event", async () => {
    await using tab = await openPage(browser, app, "cut");
    const { id } = await start("cut", "gated", { delay: "500ms" });
    const mount = () => tab.mount("stepwell.useRun", id, { onComplete: "callback" });
    const hooks = [await mount()];
    await expect.poll(hooks[0]!.state).toMatchObject({ isWaiting: true });
    hooks.push(await mount());
    await platform.runs.signal(id, "go", "done");
    await tenant.ended(id);
    hooks.push(await mount());
    for (const hook of hooks) {
      await expect.poll(hook.state).toMatchObject({ isCompleted: true });
      await hook.update(id, { onComplete: "callback" });
      expect(await hook.state()).toMatchObject({
        logs: messages("one", "two", "three"),
        progress: { current: 2 },
        error: null,
      });
      expect(await hook.calls()).toEqual([["onComplete", "done"]]);
    }
  });

  test("useRunLogs keeps the latest lines, useRunStream the chunks that counted, and a foreign run is an error", async () => {
    await using tab = await openPage(browser, app, "logs");
    const [gated, streamer, foreign] = await Promise.all([
      start("logs", "gated"),
      start("logs", "streamer"),
      start("x", "gated"),
    ]);
    const cleared = await tab.mount("stepwell.useRunLogs", gated.id);
    const capped = await tab.mount("stepwell.useRunLogs", gated.id, { maxLogs: 1 });
    const stream = await tab.mount("stepwell.useRunStream", streamer.id, "out");
    const run = await tab.mount("stepwell.useRun", foreign.id);
    await expect.poll(cleared.state).toMatchObject({ logs: messages("one") });
    await cleared.call("clear");
    await platform.runs.signal(gated.id, "go");
    await expect.poll(cleared.state).toMatchObject({ status: "completed", logs: messages("two", "three") });
    await expect.poll(capped.state).toMatchObject({ status: "completed", logs: messages("three") });
    await expect.poll(stream.state).toMatchObject({ isTerminal: true, chunks: ["kept", "x", "y".repeat(20_000), "z"] });
    await expect.poll(run.state).toMatchObject({ status: null, isLoading: false, error: { code: "not_found" } });
    await run.update(gated.id);
    await expect.poll(run.state).toMatchObject({ status: "completed", error: null });
  });

  test("useRuns filters, pages and stays live, and useRunActions acts", async () => {
    await using tab = await openPage(browser, app, "list");
    const all = await tab.mount("stepwell.useRuns", { pageSize: 2 });
    const waiting = await tab.mount("stepwell.useRuns", {
      workflowId: "gated",
      status: "waiting",
      labels: { kind: "a" },
    });
    const still = await tab.mount("stepwell.useRuns", { live: false });
    const actions = await tab.mount("stepwell.useRunActions");
    await expect.poll(still.state).toMatchObject({ isLoading: false, runs: [] });
    const ids: string[] = [];
    for (const workflowId of ["nothing", "nothing", "nothing", "large"]) {
      ids.push((await tenant.run(workflowId, undefined, { labels: { user: "list" } })).id);
    }
    const { id } = await start("list", "gated", { labels: { user: "list", kind: "a" } });
    await expect
      .poll(all.state)
      .toMatchObject({ hasMore: true, runs: [{ id, status: "waiting" }, { output: "x".repeat(40_000) }] });
    await expect.poll(waiting.state).toMatchObject({ runs: [{ id }] });
    expect((await still.state()).runs).toEqual([]);
    await still.call("refresh");
    await expect.poll(async () => (await still.state()).runs).toHaveLength(5);

    await all.call("goToPage", 2);
    await expect.poll(all.state).toMatchObject({ page: 2, hasMore: false, runs: [{ id: ids[0] }] });
    await all.call("prevPage");
    await expect.poll(all.state).toMatchObject({ page: 1, runs: [{ id: ids[2] }, { id: ids[1] }] });
    await all.update({ pageSize: 2, workflowId: "gated" });
    await expect.poll(all.state).toMatchObject({ page: 0, runs: [{ id }] });

    await expect(actions.call("deleteRun", id)).rejects.toThrow();
    await expect.poll(actions.state).toMatchObject({ isLoading: false, error: { code: "conflict" } });
    await actions.call("cancel", id);
    await expect.poll(waiting.state).toMatchObject({ runs: [] });
    await tenant.ended(id);
    const again = await actions.call("retrigger", id);
    await actions.call("deleteRun", id);
    await expect.poll(all.state).toMatchObject({ runs: [{ id: again.id }] });
    expect(await actions.call("getRun", id)).toBeNull();
    expect(await actions.call("getSteps", ids[3])).toMatchObject([{ name: "make", output: "x".repeat(40_000) }]);
    await expect.poll(actions.state).toMatchObject({ isLoading: false, error: null });
    expect(tab.errors).toEqual([]);
  });

  test.for(["handler", "token"])(
    "forty hooks hold two connections, and none once unmounted, over a %s",
    async (user) => {
      await using tab = await openPage(browser, app, user);
      if (user === "token") {
        const { token } = await platform.createToken({ labels: { user }, can: ["read", "trigger"] });
        await tab.ask("connect", { url: tenant.url, token });
      }
      const open = new Set<unknown>();
      tab.page.on("request", (request) => open.add(request));
      tab.page.on("requestfinished", (request) => open.delete(request));
      tab.page.on("requestfailed", (request) => open.delete(request));

      const runs = await Promise.all(
        Array.from({ length: 20 }, (_, n) => start(user, "gated", { labels: { user, n: `${n}` } })),
      );
      const followers = await Promise.all(runs.map(({ id }) => tab.mount("stepwell.useRun", id)));
      const lists = await Promise.all(runs.map((_, n) => tab.mount("stepwell.useRuns", { labels: { n: `${n}` } })));
      for (const hook of followers) await expect.poll(hook.state).toMatchObject({ isWaiting: true });
      await expect.poll(() => open.size).toBe(2);

      const double = await tab.mount("stepwell.useWorkflow", "double");
      expect(await double.call("triggerAndWait", { n: 4 })).toBe(8);
      await Promise.all(runs.slice(1).map(({ id }, n) => platform.runs.signal(id, "go", n + 1)));
      for (let n = 1; n < 20; n++) {
        await expect.poll(followers[n]!.state).toMatchObject({ output: n });
        await expect.poll(lists[n]!.state).toMatchObject({ runs: [{ output: n }] });
      }
      await Promise.all([double, ...followers, ...lists].map((hook) => hook.unmount()));
      await expect.poll(() => open.size).toBe(0);
    },
  );
});
