import { inlineRunners } from "@stepwell/infra/inline-runners";
import { type ActorContext, actorKinds, createEngine } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { workflow } from "@stepwell/sdk";
import { createLauncher, portableHost } from "@stepwell/step-runner/executor";
import { expect, onTestFinished, test } from "vitest";

const scope = { tenant: "t", environment: "e" };
const waiter = workflow({
  id: "waiter",
  async run(size: number, ctx) {
    const text = await ctx.step("make", () => "x".repeat(size));
    await ctx.waitForSignal("go");
    return text.length;
  },
});

/** An engine whose runs can be put to sleep, and have their storage tampered with meanwhile. */
function setUp() {
  const contexts = new Map<string, ActorContext>();
  const runners = inlineRunners(createLauncher(async () => ({ waiter }), portableHost()));
  const run = (context: ActorContext) => {
    contexts.set(context.name, context);
    return actorKinds.run(context);
  };
  const host = createSqliteHost({
    connection: openLibsql(":memory:"),
    kinds: { ...actorKinds, run },
    services: { runners, async index() {}, log() {} },
  });
  onTestFinished(() => {
    runners.close();
    host.close();
  });
  const engine = createEngine(host.call);
  const rowsOf = (runId: string) => contexts.get(`t/e/${runId}`)!.storage.list({ start: "", end: "\u007f" });

  async function waiting(runId: string, size = 1, change?: (key: string, row: string) => string | undefined) {
    const ref = { scope, runId };
    await engine.trigger(scope, { workflowId: "waiter", version: "v", policy: {}, runId, input: String(size) });
    await expect.poll(async () => (await engine.get(ref)).status).toBe("waiting");
    if (!change) return ref;
    const context = contexts.get(`t/e/${runId}`)!;
    for (const [key, row] of rowsOf(runId)) context.storage.put(key, change(key, row) ?? row);
    await new Promise<void>((resolve) => context.whenDurable(resolve));
    context.reset(new Error("put to sleep"));
    runners.close();
    return ref;
  }
  const finish = async (ref: { scope: typeof scope; runId: string }) => {
    await engine.send(ref, { channel: "signal", name: "go", payload: "" });
    return engine.get(ref, { waitMs: 60_000 });
  };
  return { engine, waiting, finish, rowsOf };
}

test("a run whose journal is damaged fails alone, and says so", async () => {
  const { waiting, finish } = setUp();
  const sound = await waiting("sound");
  const damaged = await waiting("damaged", 1, (key, row) => (key.startsWith("j:") ? row.slice(0, -5) : undefined));
  expect(await finish(damaged)).toMatchObject({ status: "failed", error: { code: "DAMAGED" } });
  expect((await finish(sound)).output).toBe(1);
});

test("a run whose head is damaged refuses requests, and can be deleted", async () => {
  const { engine, waiting, rowsOf } = setUp();
  const ref = await waiting("damaged", 1, (key) => (key === "s:head" ? "{" : undefined));
  await expect(engine.get(ref)).rejects.toThrow("is damaged. Delete the run, or restore a backup.");
  await engine.delete(ref);
  expect(rowsOf("damaged")).toEqual([]);
});

test("a run stored by a newer release is refused with both formats", async () => {
  const { engine, waiting } = setUp();
  const ref = await waiting("newer", 1, (key, row) =>
    key === "s:origin" ? row.replace('"format":2', '"format":3') : undefined,
  );
  await expect(engine.get(ref)).rejects.toThrow("has format 3, and this release reads up to 2");
});

test("a large value is stored in parts that a Durable Object can hold, and a delete frees them all", async () => {
  const { engine, waiting, finish, rowsOf } = setUp();
  const ref = await waiting("large", 3_000_000, () => undefined);
  expect((await finish(ref)).output).toBe(3_000_000);
  expect(Math.max(...rowsOf("large").map(([, row]) => row.length))).toBeLessThanOrEqual(600_000);
  await engine.delete(ref);
  expect(rowsOf("large")).toEqual([]);
});

test("every idempotency key that stood for a run is freed with it", async () => {
  const { engine } = setUp();
  const trigger = async (runId: string, idempotencyKey: string) =>
    (await engine.trigger(scope, { workflowId: "waiter", version: "v", policy: {}, input: "1", runId, idempotencyKey }))
      .id;
  expect([await trigger("a", "first"), await trigger("a", "later"), await trigger("b", "later")]).toEqual([
    "a",
    "a",
    "a",
  ]);
  await engine.delete({ scope, runId: "a" }, { force: true });
  expect([await trigger("c", "first"), await trigger("d", "later")]).toEqual(["c", "d"]);
});
