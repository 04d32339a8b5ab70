import { createClient, RunFailedError, StepwellError } from "@stepwell/sdk/client";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startTestServer, type TestServer, type TestTenant, until } from "../harness/index.ts";
import { collect, cutAfterOneEvent, workflowsFile } from "./app.ts";
import type * as workflows from "./workflows.fixture.ts";

let server: TestServer;
let tenant: TestTenant;
const connect = (options = {}) => createClient<typeof workflows>({ url: tenant.url, key: tenant.key, ...options });

beforeAll(async () => {
  server = await startTestServer();
  tenant = await server.createTenant();
  await tenant.deploy(workflowsFile);
});
afterAll(() => server.close());

/** Every request reaches the server, but only the third answer comes back. */
function losingAnswers() {
  let count = 0;
  const lossy = async (url: string, init: RequestInit) => {
    const response = await fetch(url, init);
    if (++count % 3 === 0) return response;
    await response.text();
    throw new TypeError("The connection was reset.");
  };
  return connect({ fetch: lossy, retry: { initialMs: 1 } });
}

describe.concurrent("the client", () => {
  test("gives a run's output, with values that JSON cannot hold", async () => {
    const value = { at: new Date(5), ids: new Set([1n]), bytes: Uint8Array.of(1, 2), map: new Map([["a", undefined]]) };
    expect(await connect().triggerAndWait("echo", value)).toEqual(value);
    expect(await connect().triggerAndWait("double", { n: 21 })).toBe(42);
  });

  test("resolves for a workflow that returns nothing", async () => {
    expect(await connect().triggerAndWait("nothing")).toBeUndefined();
    expect(await (await connect().trigger("nothing")).result()).toBeUndefined();
  });

  test("gives outputs that lists and feeds leave out", async () => {
    const client = connect();
    const handle = await client.trigger("large");
    expect(await handle.result()).toHaveLength(40_000);
    expect((await client.runs.steps(handle.id)).steps[0]!.omitted).toEqual(["output"]);
    expect((await client.runs.step(handle.id, "make")).output).toHaveLength(40_000);
  });

  test("does not widen a list by dropping a misspelt filter", async () => {
    await expect(connect().runs.list({ statsu: "failed" } as any)).rejects.toThrow('Did you mean "status"?');
  });

  test("throws the run's error, and the API's refusals with their code", async () => {
    const failure = await connect()
      .triggerAndWait("declined")
      .catch((error) => error);
    expect(failure).toBeInstanceOf(RunFailedError);
    expect(failure).toMatchObject({
      name: "CardError",
      message: "The card was declined.",
      code: "declined",
      step: "charge",
    });

    const refusal = await connect()
      .trigger("double", { n: "x" } as never)
      .catch((error) => error);
    expect(refusal).toBeInstanceOf(StepwellError);
    expect(refusal).toMatchObject({ code: "invalid_input", status: 400 });
    await expect(connect({ key: "wrong" }).runs.list()).rejects.toMatchObject({ code: "unauthorized" });
    await expect(collect(connect().runs.subscribe("missing"))).rejects.toMatchObject({ code: "not_found" });
  });

  test("does nothing twice when answers are lost", async () => {
    const labels = { test: "lost" };
    const lossy = losingAnswers();
    const { id } = await lossy.trigger("inbox", undefined, { labels });
    await lossy.runs.signal(id, "note", "first");
    await lossy.runs.signal(id, "note", "second");
    await lossy.runs.sendEvent(id, "news", new Date(1));
    const { waitingOn } = await tenant.reaches(id, (run) => run.waitingOn?.type === "token");
    await lossy.runs.completeToken(id, waitingOn!.tokenId!, 7n);
    expect(await connect().runs.result(id)).toEqual({ signals: ["first", "second"], event: new Date(1), token: 7n });

    const batch = await lossy.batchTrigger([
      { workflowId: "double", input: { n: 1 }, labels },
      { workflowId: "double", input: { n: 2 }, labels },
    ]);
    expect(await Promise.all(batch.map((handle) => connect().runs.result(handle.id)))).toEqual([2, 4]);
    const again = await lossy.runs.retrigger(batch[0].id);
    await tenant.ended(again.id);
    await lossy.runs.delete(id);
    const listed = async () => (await connect().runs.list({ labels })).runs.map((run) => run.id).sort();
    const wanted = [batch[0].id, batch[1].id, again.id].sort();
    await until(async () => !(await listed()).includes(id) && (await listed()).includes(again.id));
    expect(await listed()).toEqual(wanted);
  });

  test("starts one run for an event whose answer was lost", async () => {
    const event = await losingAnswers().sendEvent("order", { total: 5n });
    const { runs } = (await until(async () => {
      const page = await connect().runs.list({ workflowId: "on-order", status: "completed" });
      return page.runs.length > 0 && page;
    })) as any;
    expect(runs).toMatchObject([{ output: { total: 5n }, source: { id: event.id } }]);
  });

  test("misses and repeats no frame before, during or after a run, with the link cut at every event", async () => {
    const cut = connect({
      fetch: async (url: string, init: RequestInit) => cutAfterOneEvent(await fetch(url, init)),
      retry: { initialMs: 1 },
    });
    const handle = await connect().trigger("gated", undefined, { delay: "300ms" });
    const before = collect(cut.runs.subscribe(handle.id));
    await tenant.reaches(handle.id, "waiting");
    const during = collect(cut.runs.subscribe(handle.id));
    await connect().runs.signal(handle.id, "go", "done");
    await handle.result();

    const whole = await collect(handle.subscribe());
    expect(whole.filter(({ type }) => type === "run.completed")).toMatchObject([{ output: "done" }]);
    expect(whole.flatMap((frame) => (frame.type === "log" ? frame.message : []))).toEqual(["one", "two", "three"]);
    for (const frames of [before, during, collect(cut.runs.subscribe(handle.id))]) expect(await frames).toEqual(whole);
    expect(await collect(handle.subscribe({ after: whole.at(-1)!.seq }))).toEqual([]);
    expect((await connect().runs.logs(handle.id, { level: "warn" })).logs).toMatchObject([
      { data: { at: new Date(0) } },
    ]);
  });

  test("ends a stream with the chunks of the attempts that counted, live and late", async () => {
    const { id } = await connect().trigger("streamer", undefined, { delay: "200ms" });
    for (const _reader of ["live", "late"]) {
      const updates = await collect(connect().runs.stream(id, "out"));
      expect(updates.at(-1)!.chunks).toEqual(["kept", "x", "y".repeat(20_000), "z"]);
    }
  });

  test("runs a Durably job whose step gives a class instance", async () => {
    expect(await connect().triggerAndWait("insert", {})).toEqual({ rows: 1 });
  });

  test("follows a run to the one that superseded it", async () => {
    const first = await connect().trigger("newest", { n: 1 });
    await tenant.reaches(first.id, "waiting");
    await connect().trigger("newest", { n: 2 });
    expect(await first.result()).toBe(2);
  });

  test("cancels, resumes, and stops waiting when its signal aborts", async () => {
    const client = connect();
    const handle = await client.trigger("gated", undefined, { runId: "a b/c?#é%" });
    await tenant.reaches(handle.id, "waiting");
    await expect(handle.result({ signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: "TimeoutError" });
    await expect(collect(handle.subscribe({ signal: AbortSignal.timeout(50) }))).rejects.toMatchObject({
      name: "TimeoutError",
    });
    await handle.cancel();
    await expect(handle.result()).rejects.toMatchObject({ run: { status: "cancelled" } });
    const resumed = await client.runs.resume(handle.id);
    await client.runs.signal(resumed.id, "go", 1);
    expect(await resumed.result()).toBe(1);
  });

  test("works with a token, within its scope", async () => {
    const { token } = await connect().createToken({ workflows: ["double"], can: ["trigger", "read"] });
    const browser = createClient<typeof workflows>({ url: tenant.url, token });
    expect(await browser.triggerAndWait("double", { n: 2 })).toBe(4);
    await expect(browser.trigger("echo")).rejects.toMatchObject({ code: "forbidden" });
  });
});

test("a result and a subscription outlast a server that is killed", async () => {
  const client = connect({ retry: { maxAttempts: 1, maxDelayMs: 100 } });
  const handle = await client.trigger("gated");
  const [result, frames] = [handle.result(), collect(handle.subscribe())];
  await tenant.reaches(handle.id, "waiting");
  await server.restart();
  await connect().runs.signal(handle.id, "go", "survived");
  expect(await result).toBe("survived");
  expect(await frames).toEqual(await collect(handle.subscribe()));
});
