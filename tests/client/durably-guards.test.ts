import { ConflictError, createDurablyHandler as createRealHandler } from "@coji/durably";
import { createDurablyHandler, createHandler } from "@stepwell/sdk/handler";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { until } from "../harness/index.ts";
import { startPlatform } from "./app.ts";
import { startDurably } from "./durably-peer.ts";
import { importCsv, insert } from "./workflows.fixture.ts";

const { tenant, platform } = await startPlatform();

type Side = "Durably itself" | "createDurablyHandler" | "the dialect";

const CSV = { jobName: "import-csv", input: { rows: 1 } };
const INSERT = { jobName: "insert", input: {} };

const deny = () => {
  throw new Response("No.", { status: 403 });
};

/** One side's handler with these hooks. Their context is an organization that no other test has. */
async function mount(side: Side, hooks: object) {
  const org = crypto.randomUUID();
  const auth: any = { authenticate: () => org, ...hooks };
  const durably = side === "Durably itself" ? await startDurably({ importCsv, insert }) : undefined;
  const errors: unknown[] = [];
  const options = { auth, onError: (error: unknown) => errors.push(error) };
  const handler = durably
    ? createRealHandler(durably, { auth })
    : side === "the dialect"
      ? createHandler(platform, { ...options, dialect: "durably" })
      : createDurablyHandler(platform, options);
  const send = (method: string, path: string, body?: object) =>
    handler.handle(new Request(`http://app.test/app${path}`, { method, body: JSON.stringify(body) }), "/app");
  const read = async (path: string): Promise<any> => (await send("GET", path)).json();
  return {
    org,
    errors,
    send,
    read,
    status: async (body: object) => (await send("POST", "/trigger", body)).status,
    jobs: async (query = "") => (await read(`/runs${query}`)).map((run: any) => run.jobName),
    /** Starts a run behind the hooks' back, and waits until lists show its end. */
    async finished({ jobName, input }: { jobName: string; input: object }, labels: Record<string, string> = { org }) {
      if (durably) {
        const { id } = await durably.getJob(jobName)!.trigger(input, { labels });
        await durably.processUntilIdle();
        return id;
      }
      const { id } = await platform.trigger(jobName, input, { labels });
      await until(async () => (await platform.runs.list({ runId: id, status: ["completed", "failed"] })).runs[0]);
      return id;
    },
    /** A run that is not due. */
    async pending() {
      if (durably) return (await durably.jobs.insert.trigger({}, { labels: { org } })).id;
      return (await platform.trigger("insert", {}, { labels: { org }, delay: "1h" })).id;
    },
    async listen(query = "") {
      const reader = (await send("GET", `/runs/subscribe${query}`))
        .body!.pipeThrough(new TextDecoderStream())
        .getReader();
      let text = "";
      return {
        /** The runs that the feed has told of, once it has told of this one's end. */
        async runsUntil(runId: string) {
          const events = () => [...text.matchAll(/^data: (.*)\n\n/gm)].map(([, data]) => JSON.parse(data!));
          while (!events().some((event) => event.runId === runId && event.type === "run:complete")) {
            text += (await reader.read()).value ?? expect.unreachable("The feed ended.");
          }
          return [...new Set(events().map((event) => event.runId))];
        },
        [Symbol.asyncDispose]: () => reader.cancel(),
      };
    },
  };
}

describe.concurrent.for<Side>(["Durably itself", "createDurablyHandler", "the dialect"])("in %s", (side) => {
  test("onTrigger denies by the job's name, and by any field of the body", async () => {
    const { status } = await mount(side, {
      onTrigger: (_: string, body: any) => (body.jobName === "import-csv" || body.captcha === "wrong") && deny(),
    });
    expect([await status(CSV), await status(INSERT), await status({ ...INSERT, captcha: "wrong" })]).toEqual([
      403, 200, 403,
    ]);
    expect(await status({ ...CSV, coalesce: "merge" })).toBe(403);
    expect(await status({ ...CSV, jobName: "importCsv" })).toBe(side === "Durably itself" ? 404 : 403);
  });

  test("onTrigger's changes take effect, but for the job's name", async () => {
    const { org, send, read } = await mount(side, {
      onTrigger(org: string, body: any) {
        Object.assign(body, { jobName: "insert", input: { rows: 2 }, idempotencyKey: org, coalesce: undefined });
        body.labels = { ...body.labels, org };
      },
    });
    const body = { ...CSV, labels: { org: "forged", kept: "yes" }, coalesce: "skip" };
    const trigger = async (): Promise<any> => (await send("POST", "/trigger", body)).json();
    const { runId } = await trigger();
    expect(await read(`/run?runId=${runId}`)).toMatchObject({
      jobName: "import-csv",
      input: { rows: 2 },
      labels: { org, kept: "yes" },
    });
    expect(await trigger()).toEqual({ runId, disposition: "idempotent" });
  });

  test("onTrigger may ask for coalescing", async () => {
    const { send } = await mount(side, {
      onTrigger: (_: string, body: any) => Object.assign(body, { coalesce: "skip" }),
    });
    expect(await (await send("POST", "/trigger", CSV)).json()).toEqual({ error: "coalesce requires concurrencyKey" });
  });

  test("a hook refuses with one of Durably's errors", async () => {
    const { send } = await mount(side, { onTrigger: () => Promise.reject(new ConflictError("Over the quota.")) });
    const response = await send("POST", "/trigger", CSV);
    expect([response.status, await response.json()]).toEqual([409, { error: "Over the quota." }]);
  });

  test("onRunAccess denies each operation by the run's job", async () => {
    const operations: string[] = [];
    const { send, finished } = await mount(side, {
      onRunAccess(_: string, run: any, { operation }: any) {
        operations.push(operation);
        if (run.jobName === "insert" && run.completedStepCount === 1) deny();
      },
    });
    const runId = await finished(INSERT);
    for (const route of [
      "GET /run",
      "GET /subscribe",
      "GET /steps",
      "POST /retrigger",
      "POST /cancel",
      "DELETE /run",
    ]) {
      const [method, path] = route.split(" ");
      expect((await send(method!, `${path}?runId=${runId}`)).status, route).toBe(403);
    }
    expect(operations.join(" ")).toBe("read subscribe steps retrigger cancel delete");
  });

  test("scopeRuns reads and sets the job, the statuses and the page", async () => {
    let scope = (filter: any) => filter;
    const { jobs, finished } = await mount(side, {
      scopeRuns: (org: string, filter: any) => ({ ...scope(filter), labels: { org } }),
    });
    await finished(CSV);
    await finished(INSERT);
    expect(await jobs("?jobName=insert")).toEqual(["insert"]);
    scope = (filter) => ({ ...filter, jobName: "import-csv" });
    expect(await jobs("?jobName=insert")).toEqual(["import-csv"]);
    scope = (filter) => (filter.jobName?.includes("insert") ? deny() : { jobName: filter.jobName });
    expect(await jobs("?jobName=import-csv")).toEqual(["import-csv"]);
    await expect(jobs("?jobName=insert")).rejects.toThrow("No.");
    scope = (filter) => ({ ...filter, status: ["pending", "leased"] });
    expect(await jobs()).toEqual([]);
    scope = (filter) => ({ ...filter, limit: Math.min(filter.limit ?? 1, 1) });
    expect([await jobs("?limit=5"), await jobs("?offset=1"), await jobs("?limit=0")]).toEqual([
      ["insert"],
      ["import-csv"],
      [],
    ]);
  });

  test.for(["scopeRuns", "scopeRunsSubscribe"])("%s narrows the feed", async (hook) => {
    const { listen, finished } = await mount(side, {
      [hook]: (org: string, filter: any) => ({ ...filter, jobName: "insert", labels: { org } }),
    });
    await using feed = await listen();
    await finished(CSV);
    await finished(INSERT, { org: "another" });
    const own = await finished(INSERT);
    expect(await feed.runsUntil(own)).toEqual([own]);
  });
});

describe.concurrent.for<Side>(["Durably itself", "createDurablyHandler"])("with Durably's shapes, in %s", (side) => {
  test("onRunAccess is given the whole record", async () => {
    const seen: unknown[] = [];
    const { org, read, finished, pending } = await mount(side, {
      onRunAccess: (_: string, run: any) => seen.push(run),
    });
    const input = { rows: 1, fail: true };
    const ids = [await finished({ ...CSV, input }), await pending()];
    for (const id of ids) await read(`/run?runId=${id}`);
    const time = expect.stringMatching(/^\d{4}-.*\.\d{3}Z$/);
    const both = {
      ...{ idempotencyKey: null, concurrencyKey: null, currentStepIndex: 0, completedStepCount: 0, progress: null },
      ...{ output: null, labels: { org }, leaseOwner: null, leaseExpiresAt: null, createdAt: time, updatedAt: time },
    };
    expect(seen).toEqual([
      {
        ...{ ...both, ...CSV, id: ids[0], input, status: "failed", error: "Bad row." },
        ...{ leaseGeneration: 1, startedAt: time, completedAt: time },
      },
      {
        ...{ ...both, ...INSERT, id: ids[1], status: "pending", error: null },
        ...{ leaseGeneration: 0, startedAt: null, completedAt: null },
      },
    ]);
  });

  test("the scope hooks are given the query", async () => {
    const seen: unknown[] = [];
    const note = (org: string, filter: object) => seen.push(filter) && { labels: { org } };
    const { read, listen } = await mount(side, { scopeRuns: note, scopeRunsSubscribe: note });
    await read("/runs?status=leased&limit=3&offset=1");
    await read("/runs?jobName=insert&status=pending&status=failed&label.a=b");
    await using _ = await listen("?jobName=import-csv");
    expect(seen.slice(0, 3)).toEqual([
      { status: "leased", limit: 3, offset: 1 },
      { jobName: ["insert"], status: ["pending", "failed"], labels: { a: "b" } },
      { jobName: ["import-csv"] },
    ]);
  });

  test("onTrigger judges the labels that the caller sent, and a scope's status is for lists alone", async () => {
    const { org, status, read, pending } = await mount(side, {
      onTrigger: (org: string, body: any) => body.labels?.org !== org && deny(),
      scopeRuns: (org: string, filter: any) => ({ ...filter, status: "completed", labels: { org } }),
    });
    const statuses = [undefined, { org: "another" }, { org }].map((labels) => status({ ...INSERT, labels }));
    expect(await Promise.all(statuses)).toEqual([403, 403, 200]);
    expect(await read(`/run?runId=${await pending()}`)).toMatchObject({ status: "pending" });
  });
});

describe.concurrent.for<Side>(["createDurablyHandler", "the dialect"])("beyond Durably, in %s", (side) => {
  const scopeRuns = (org: string, filter: any) => ({ ...filter, labels: { org } });

  test("a caller can set neither the scope's labels nor an option of the platform", async () => {
    const { org, send } = await mount(side, { scopeRuns, onTrigger() {} });
    const body = {
      ...INSERT,
      labels: { org: "another" },
      workflowId: "echo",
      runId: "chosen",
      tags: ["a"],
      delay: "1h",
    };
    const { runId }: any = await (await send("POST", "/trigger", body)).json();
    expect(runId).not.toBe("chosen");
    expect(await tenant.ended(runId)).toMatchObject({ workflowId: "insert", labels: { org }, tags: [] });
  });

  test("a feed stays within the scope", async () => {
    const { listen, finished } = await mount(side, { scopeRuns, scopeRunsSubscribe: () => ({}) });
    await using feed = await listen();
    await finished(INSERT, { org: "another" });
    const own = await finished(INSERT);
    expect(await feed.runsUntil(own)).toEqual([own]);
  });

  test("an empty list of jobs allows nothing, and a slip fails the request", async () => {
    const none = await mount(side, { scopeRuns: () => ({ jobName: [] }) });
    await none.finished(INSERT);
    expect([await none.jobs(), await none.status(INSERT)]).toEqual([[], 403]);
    for (const scope of [undefined, { job: "insert" }, { labels: { org: undefined } }, { limit: -1 }]) {
      const { send, errors } = await mount(side, { scopeRuns: () => scope });
      expect([(await send("GET", "/runs")).status, errors]).toEqual([500, [expect.any(TypeError)]]);
    }
  });
});

describe("hooks written for Stepwell's shapes, in the dialect", () => {
  test("scope by workflowId, keep the caller's page, and set options", async () => {
    let scope = (filter: any): object => ({ workflowId: filter.workflowId });
    const { jobs, send, finished } = await mount("the dialect", {
      scopeRuns: (org: string, filter: any) => ({ ...scope(filter), labels: { org } }),
      onTrigger: (_: string, trigger: any) => void trigger.tags.push(trigger.workflowId, trigger.labels.org),
    });
    await finished(CSV);
    await finished(INSERT);
    expect([await jobs("?jobName=importCsv"), await jobs("?limit=1")]).toEqual([["import-csv"], ["insert"]]);
    scope = (filter) => ({ ...filter, workflowId: "insert" });
    expect(await jobs("?jobName=import-csv")).toEqual(["insert"]);
    const { runId }: any = await (await send("POST", "/trigger", INSERT)).json();
    const { tags, labels } = await tenant.ended(runId);
    expect(tags).toEqual(["insert", labels.org]);
  });

  test("get Stepwell's status and times, and one warning in case Durably's were meant", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    let given: any;
    const { read, pending } = await mount("the dialect", { onRunAccess: (_: string, run: any) => (given = run) });
    await read(`/run?runId=${await pending()}`);
    expect([given.workflowId, given.jobName, warn.mock.calls]).toEqual(["insert", "insert", []]);
    expect([given.status, given.createdAt]).toEqual(["queued", expect.any(Number)]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/run\.status.*createDurablyHandler/)]]);
  });
});
