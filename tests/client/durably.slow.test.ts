import { createClient } from "@stepwell/sdk/client";
import { createHandler } from "@stepwell/sdk/handler";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  chromiumPath,
  lacks,
  launchChromium,
  startLedger,
  startTestServer,
  type TestServer,
  until,
} from "../harness/index.ts";
import { type App, openPage, perUser, startApp, workflowsFile } from "./app.ts";

let server: TestServer;
let app: App;

beforeAll(async () => {
  server = await startTestServer();
  const tenant = await server.createTenant();
  await tenant.deploy(workflowsFile);
  const handler = createHandler(createClient({ url: tenant.url, key: tenant.key }), {
    dialect: "durably",
    auth: perUser,
  });
  app = await startApp((request) => handler.handle(request, "/app"));
});
afterAll(async () => {
  app?.close();
  await server.close();
});

describe.skipIf(lacks("Chromium", chromiumPath))("the published @coji/durably-react", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  test("triggers a job by its export name, and shows its progress, logs and output", async () => {
    await using tab = await openPage(browser, app, "trigger");
    const ledger = await startLedger();
    const release = ledger.hold("last row");
    const job = await tab.mount("proxy.importCsv.useJob");
    const { runId } = await job.call("trigger", { rows: 3, ledger: ledger.url });
    await expect
      .poll(job.state)
      .toMatchObject({ status: "leased", progress: { current: 2, total: 3, message: "Row 2" } });

    const resumed = await tab.mount("durably.useJob", { api: "/app", jobName: "import-csv", followLatest: false });
    await expect.poll(resumed.state).toMatchObject({ currentRunId: runId, isLeased: true });
    release();
    const logs = [1, 2, 3].map((row) => ({ level: "info", message: `Row ${row}`, data: { row } }));
    await expect
      .poll(job.state)
      .toMatchObject({ isCompleted: true, output: { imported: 3, runId }, error: null, logs });

    const late = await tab.mount("durably.useJobRun", { api: "/app", runId });
    await expect.poll(late.state).toMatchObject({ status: "completed", output: { imported: 3 } });
    const lateLogs = await tab.mount("durably.useJobLogs", { api: "/app", runId });
    await expect.poll(lateLogs.state).toMatchObject({ logs });
    expect(await job.call("triggerAndWait", { rows: 1 })).toMatchObject({ output: { imported: 1 } });
    expect(tab.errors).toEqual([]);
    ledger.close();
  });

  test("keeps a list live, pages it, and cancels, retriggers and deletes", async () => {
    await using tab = await openPage(browser, app, "list");
    const ledger = await startLedger();
    const release = ledger.hold("last row");
    await tab.page.evaluate(answerListsInOrder);
    // The hook does not read the list again when its feed opens, so it misses what happens before that.
    const onceLive = async <T>(act: () => Promise<T>) =>
      (await Promise.all([tab.page.waitForResponse(/runs\/subscribe/, { timeout: 60_000 }), act()]))[1];
    const list = await onceLive(() =>
      tab.mount("durably.useRuns", { api: "/app", jobName: "import-csv", pageSize: 2 }),
    );
    const actions = await tab.mount("durably.useRunActions", { api: "/app" });
    const job = await tab.mount("proxy.importCsv.useJob", { followLatest: false });
    const ids: string[] = [];
    for (const input of [{ rows: 1 }, { rows: 1, fail: true }, { rows: 2, ledger: ledger.url }]) {
      ids.push((await job.call("trigger", input)).runId);
    }
    const [done, failed, held] = ids;
    await expect.poll(list.state).toMatchObject({
      hasMore: true,
      runs: [
        { id: held, status: "leased", isActive: true, progress: { current: 1 } },
        { id: failed, status: "failed", error: "Bad row." },
      ],
    });
    await list.call("nextPage");
    await expect.poll(list.state).toMatchObject({ page: 1, hasMore: false, runs: [{ id: done, status: "completed" }] });
    await onceLive(() => list.call("prevPage"));

    await ledger.reached("last row");
    await expect(actions.call("deleteRun", held)).rejects.toThrow(`Cannot delete leased run: ${held}`);
    await actions.call("cancel", held);
    await ledger.reached(`aborted ${held}`);
    await expect.poll(job.state).toMatchObject({ isCancelled: true });
    release();
    const again = await actions.call("retrigger", held);
    await expect.poll(list.state).toMatchObject({
      runs: [
        { id: again, status: "completed" },
        { id: held, status: "cancelled" },
      ],
    });

    await actions.call("deleteRun", held);
    await expect.poll(list.state).toMatchObject({ runs: [{ id: again }, { id: failed }] });
    expect(await actions.call("getRun", held)).toBeNull();
    expect(await actions.call("getSteps", again)).toMatchObject([
      { name: "row-1", status: "completed", output: 1 },
      { name: "row-2", status: "completed", output: 2 },
    ]);
    expect(tab.errors).toEqual([]);
    ledger.close();
  });
});

/** In the page. Their `useRuns` shows whichever answer comes last, even one to a request for the page before. */
function answerListsInOrder() {
  const send = fetch;
  let turn: Promise<unknown> = Promise.resolve();
  globalThis.fetch = (url, init) => {
    if (!String(url).includes("/runs?")) return send(url, init);
    const answer = turn.then(async () => {
      const response = await send(url, init);
      const body = await response.json();
      return Object.assign(response, { json: async () => body });
    });
    turn = answer.catch(() => {});
    return answer;
  };
}

function as(user: string) {
  const request = (path: string, init?: RequestInit) =>
    fetch(`${app.url}/app${path}`, { ...init, headers: { cookie: `user=${user}`, ...init?.headers } });
  return {
    request,
    async send(method: string, path: string, body?: unknown): Promise<[number, any]> {
      const response = await request(path, { method, body: JSON.stringify(body) });
      return [response.status, await response.json()];
    },
    async listen(path: string, headers = {}) {
      const controller = new AbortController();
      const response = await request(path, { headers, signal: controller.signal });
      const pieces: string[] = [];
      const text = () => pieces.join("");
      const ended = response
        .body!.pipeThrough(new TextDecoderStream())
        .pipeTo(new WritableStream({ write: (piece) => void pieces.push(piece) }))
        .catch(() => {});
      const events = () => [...text().matchAll(/^data: (.*)\n\n/gm)].map(([, data]) => JSON.parse(data!));
      return { ended, events, text, [Symbol.dispose]: () => controller.abort() };
    },
  };
}

describe.concurrent("Durably's wire", () => {
  test("has Durably's record, and gives a failing step one attempt", async () => {
    const { send, listen } = as("record");
    const ledger = await startLedger();
    const input = { rows: 1, fail: true, ledger: ledger.url };
    const [, { runId }] = await send("POST", "/trigger", { jobName: "import-csv", input });
    using feed = await listen(`/subscribe?runId=${runId}`);
    await feed.ended;
    expect(feed.events()).toMatchObject([
      { type: "run:leased", input, runId, jobName: "import-csv", labels: { user: "record" } },
      { type: "step:start", stepName: "row-1", stepIndex: 0 },
      { type: "log:write", stepName: "row-1", level: "info", message: "Row 1" },
      { type: "step:fail", stepName: "row-1", stepIndex: 0, error: "Bad row." },
      { type: "run:fail", error: "Bad row.", failedStepName: "row-1" },
    ]);
    expect(ledger.count("last row")).toBe(1);
    ledger.close();
    using resumed = await listen(`/subscribe?runId=${runId}`, { "last-event-id": feed.events()[2].sequence });
    await resumed.ended;
    expect(resumed.events()).toEqual(feed.events().slice(3));
    expect(resumed.text()).toContain("retry: 86400000");

    const time = expect.stringMatching(/^\d{4}-.*\.\d{3}Z$/);
    expect((await send("GET", `/run?runId=${runId}`))[1]).toEqual({
      ...{ id: runId, jobName: "import-csv", input, status: "failed", currentStepIndex: 0, completedStepCount: 0 },
      ...{ progress: null, output: null, error: "Bad row.", labels: { user: "record" } },
      ...{ startedAt: time, completedAt: time, createdAt: time, isTerminal: true, isActive: false },
    });
    expect(await send("POST", `/retry?runId=${runId}`)).toEqual([200, { success: true, runId: expect.any(String) }]);
    expect(await send("POST", `/cancel?runId=${runId}`)).toEqual([
      409,
      { error: `Cannot cancel failed run: ${runId}` },
    ]);
    expect(await as("stranger").send("GET", `/run?runId=${runId}`)).toEqual([404, { error: "Run not found" }]);
  });

  test("refuses as Durably does", async () => {
    const { send, request } = as("refusals");
    const job = { jobName: "importCsv", input: { rows: 1 } };
    for (const [method, path, body, status, error] of [
      ["POST", "/trigger", {}, 400, "jobName is required"],
      ["POST", "/trigger", null, 400, "object"],
      ["POST", "/trigger", { jobName: "constructor" }, 404, "Job not found: constructor"],
      ["POST", "/trigger", { ...job, coalesce: "merge" }, 400, "Invalid coalesce value: 'merge'"],
      ["POST", "/trigger", { ...job, coalesce: "skip" }, 400, "coalesce requires concurrencyKey"],
      ["POST", "/trigger", { ...job, input: {} }, 400, "Invalid input: "],
      ["GET", "/runs?status=running", undefined, 400, "Invalid status: running. Must be one of: pending, leased,"],
      ["GET", "/runs?limit=-1", undefined, 400, "Invalid limit: must be a non-negative integer"],
      ["GET", "/subscribe", undefined, 400, "runId query parameter is required"],
      ["GET", "/subscribe?runId=missing", undefined, 404, "Run not found"],
    ] as const) {
      expect(await send(method, path, body)).toEqual([status, { error: expect.stringContaining(error) }]);
    }
    expect(await send("GET", "/runs?limit=0")).toEqual([200, []]);
    expect(await (await request("/runs/")).text()).toBe("Not Found");
  });

  test("has an EventSource try again while the platform is down", async () => {
    const down = createClient({ fetch: () => Promise.reject(new Error("refused")), retry: { maxAttempts: 1 } });
    const handler = createHandler(down, { dialect: "durably", onError() {} });
    for (const path of ["/subscribe?runId=r", "/runs/subscribe"]) {
      const response = await handler.handle(new Request(`http://app.test${path}`));
      expect([response.status, await response.text()]).toEqual([200, "retry: 3000\n\n"]);
    }
    expect((await handler.handle(new Request("http://app.test/runs"))).status).toBe(503);
  });

  test("lists the values that the platform's lists leave out", async () => {
    const { send, listen } = as("large");
    const [, { runId }] = await send("POST", "/trigger", { jobName: "large" });
    using feed = await listen(`/subscribe?runId=${runId}`);
    await feed.ended;
    expect(feed.events().at(-1).output).toHaveLength(40_000);
    const run = await until(async () => (await send("GET", "/runs?status=completed"))[1][0]);
    expect(run.output).toHaveLength(40_000);
    expect((await send("GET", `/steps?runId=${runId}`))[1][0].output).toHaveLength(40_000);
  });

  test("lets one run wait for a concurrency key, and tells a list's feed of every event", async () => {
    const { send, listen } = as("keys");
    const ledger = await startLedger();
    ledger.hold("last row");
    using feed = await listen("/runs/subscribe?jobName=importCsv");
    const trigger = (options: object, input: object = { rows: 1 }) =>
      send("POST", "/trigger", { jobName: "importCsv", input, concurrencyKey: "k", ...options });
    const typesOf = (id: string) =>
      feed
        .events()
        .filter(({ runId }) => runId === id)
        .map(({ type }) => type);

    const [, first] = await trigger({ idempotencyKey: "first" }, { rows: 1, ledger: ledger.url });
    await ledger.reached("last row");
    const [, second] = await trigger({});
    expect((await trigger({}))[0]).toBe(409);
    expect((await trigger({ coalesce: "skip" }))[1]).toEqual({ runId: second.runId, disposition: "coalesced" });
    expect((await trigger({ idempotencyKey: "first" }))[1]).toEqual({ runId: first.runId, disposition: "idempotent" });
    const [, foreign] = await as("keys-2").send("POST", "/trigger", {
      jobName: "importCsv",
      input: { rows: 1 },
      concurrencyKey: "k",
    });
    expect(foreign.disposition).toBe("created");

    await send("POST", `/cancel?runId=${first.runId}`);
    await until(() => typesOf(second.runId).includes("run:complete") && typesOf(first.runId).includes("run:cancel"));
    await send("DELETE", `/run?runId=${first.runId}`);
    await until(() => typesOf(first.runId).includes("run:delete"));
    expect(typesOf(first.runId).join(" ")).toBe(
      "run:trigger run:leased step:start log:write step:cancel run:cancel run:delete",
    );
    expect(typesOf(second.runId).sort().join(" ")).toBe(
      "log:write run:coalesced run:complete run:leased run:progress run:trigger step:complete step:start",
    );
    expect(typesOf(foreign.runId)).toEqual([]);
    ledger.close();
  });
});
