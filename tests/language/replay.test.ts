import { encode, fromFields, toFields } from "@stepwell/sdk/values";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Home, homes, type Ledger, startHome, startLedger, type TestTenant, until } from "../harness/index.ts";
import { rich } from "./rich.fixture.ts";

/** Thousands of steps, each with its own commit, take this long only on a machine that is badly overloaded. */
const LONG_MS = 200_000;

// Every run here is taken to a step called "checkpoint". Then the whole server, or browser, is killed, so each must replay.
describe.each(homes)("replay after kill -9 on %s", (home) => {
  let server: Home;
  let t: TestTenant;
  let ledger: Ledger;
  const outputOf = async (id: string) => {
    const run = await t.ended(id);
    expect(run.error).toBeNull();
    return fromFields(run, "output") as any;
  };
  const races = [true, false].flatMap((sleepFirst) =>
    ["sleep", "event"].map((winner) => ({ sleepFirst, winner, id: `${winner}-${sleepFirst}` })),
  );

  beforeAll(async () => {
    [server, ledger] = await Promise.all([startHome(home), startLedger()]);
    t = await server.createTenant();
    await t.deploy(new URL("./replay.fixture.ts", import.meta.url));
    const releases: Array<() => void> = [ledger.hold("long again")];
    const reach = async (workflowId: string, more = {}, options: any = {}, meanwhile = async (_id: string) => {}) => {
      const { runId = workflowId } = options;
      releases.push(ledger.hold(`${runId} checkpoint`));
      await t.post("/api/runs", {
        workflowId,
        runId,
        ...toFields("input", encode({ ledger: ledger.url, tag: runId, ...more })),
        ...options,
      });
      await meanwhile(runId);
      await until(() => ledger.count(`${runId} checkpoint`), LONG_MS);
    };
    const mail = async (n: number) => {
      await t.post("/api/runs/mailbox/signals", { name: "mail", payload: `signal ${n}` });
      await t.post("/api/runs/mailbox/events", { eventType: "mail", payload: `event ${n}` });
    };
    await Promise.all([
      ...races.map(({ sleepFirst, winner, id }) =>
        reach(
          "race",
          { sleepFirst, sleep: winner === "sleep" ? "10ms" : "2s" },
          { runId: id, delay: winner === "event" ? "2s" : undefined },
          async () => {
            if (winner === "sleep") await t.reaches(id, (run) => run.steps.completed > 0);
            await t.post(`/api/runs/${id}/events`, { eventType: "answer" });
          },
        ),
      ),
      ...["branches", "guarded", "loop", "chatty", "long", "drowsy", "sleepy-parent", "errors", "large", "fickle"].map(
        (id) => reach(id),
      ),
      reach("mailbox", {}, { delay: "1s" }, () => mail(1)).then(() => mail(2)),
      reach("values", { value: rich() }, {}, (id) =>
        t.post(`/api/runs/${id}/events`, { eventType: "value", ...toFields("payload", encode(rich())) }),
      ),
      reach("ordinary", {}, {}, async (id) => {
        await ledger.reached("ordinary timer");
        await t.post(`/api/runs/${id}/signals`, { name: "go", payload: "went" });
      }),
    ]);
    await server.restart();
    await mail(3);
    for (const release of releases.splice(1)) release();
    await until(() => ledger.count("long again"), LONG_MS);
    // The tests of these count their passes, so they must meet one kill and not two.
    for (const id of ["guarded", "loop", "ordinary", "fickle"]) await t.ended(id, LONG_MS);
    await server.killRunner();
    releases[0]!();
  }, 3 * LONG_MS);

  afterAll(() => Promise.all([server?.close(), ledger?.close()]));

  test.each(races)(
    "a race keeps its winner, the $winner, though both fired (sleep first: $sleepFirst)",
    async ({ id, winner }) => {
      expect(await outputOf(id)).toEqual({ winner, recorded: winner });
    },
  );

  test("each step of concurrent branches gets its own result", async () => {
    expect((await outputOf("branches")).join(" ")).toBe("a1 a2 b1 b2 c1 c2 x1 x2 y1 y2 z1 z2");
  });

  test("suspending never reaches a catch, and a finally runs once", async () => {
    await outputOf("guarded");
    expect([ledger.count("guarded catch"), ledger.count("guarded finally")]).toEqual([0, 1]);
  });

  test("one name in a loop gives distinct steps", async () => {
    expect(await outputOf("loop")).toEqual(Array.from({ length: 50 }, (_, i) => i * i));
    expect((await t.get(`/api/runs/loop/step?address=${encodeURIComponent("same#8")}`)).output).toBe(49);
  });

  test("logs are stored once, and now(), random() and randomUUID() never change", async () => {
    const seen = await outputOf("chatty");
    for (const { drawn, recorded } of seen) expect(drawn).toEqual(recorded);
    expect(new Set(seen.flatMap(({ drawn }: any) => drawn)).size).toBe(9);
    expect(seen[2].drawn[0] - seen[1].drawn[0]).toBeGreaterThanOrEqual(1_200);
    const { logs } = await t.get("/api/runs/chatty/logs");
    expect(logs.map((line: any) => `${line.level} ${line.message}`)).toEqual(
      [1, 2, 3].flatMap((i) => [`info before ${i}`, `warn after ${i}`]),
    );
  });

  test("5,000 steps and 200 sleeps complete across restarts", async () => {
    expect(await outputOf("long")).toBe((5_000 * 5_001) / 2);
    expect((await t.get("/api/runs/long")).steps).toEqual({ started: 5_002, completed: 5_002 });
    expect(await outputOf("drowsy")).toBe("awake");
  });

  test("messages sent while a run is queued, mid-step or restarting arrive once and in order", async () => {
    expect(await outputOf("mailbox")).toEqual([...[1, 2, 3].flatMap((n) => [`signal ${n}`, `event ${n}`]), null, null]);
  });

  test("a child that sleeps, invoked after a sleep, completes with its parent", async () => {
    expect(await outputOf("sleepy-parent")).toBe("parent of child");
  });

  test("rich values are equal live and replayed, and changing a result leaves its record alone", async () => {
    const { input, step, child, event, live, replayed } = await outputOf("values");
    for (const value of [input, step, child, event]) expect(value).toStrictEqual(rich());
    expect(replayed).toEqual(live);
    expect(fromFields(await t.get("/api/runs/values/step?address=make"), "output")).toStrictEqual(rich());
  });

  test("an error keeps its name, fields and cause, live and replayed, through a child too", async () => {
    const fields = ["CardError", "No funds", "declined", new Date(5), "RangeError", "too low"];
    expect(await outputOf("errors")).toEqual({ live: [fields, fields], replayed: [fields, fields] });
  });

  test("values up to the limit replay intact, and lists leave them out", async () => {
    expect(await outputOf("large")).toEqual([true, 16 * 1024 * 1024 - 2]);
    expect((await t.get("/api/runs/large/steps")).steps[0]).toMatchObject({ name: "3 MB", omitted: ["output"] });
  });

  test("a body that awaits ordinary promises is neither put to sleep nor taken for diverged", async () => {
    expect(await outputOf("ordinary")).toBe("went");
    expect(ledger.count("ordinary timer")).toBe(1);
  });

  test("a journal that the code cannot have written fails the run, naming the step and the likely cause", async () => {
    const { status, error } = await t.ended("fickle");
    expect({ status, ...error }).toMatchObject({ status: "failed", code: "REPLAY_DIVERGED", step: "pass 1" });
    expect(error?.message).toMatch(/the step "pass 1" next, but the code asked for the step "pass 2".*Math\.random/);
  });

  test("the interrupted step runs again and spends no attempt", async () => {
    await outputOf("loop");
    expect(ledger.count("loop checkpoint")).toBe(2);
    expect(await t.get("/api/runs/loop/step?address=checkpoint")).toMatchObject({ status: "completed", attempts: 1 });
  });
});
