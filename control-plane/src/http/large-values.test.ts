import { pack, unpack } from "@stepwell/sdk/values";
import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { startControlPlane } from "../control-plane.fixture.ts";
import { packParsed } from "../runs/input.ts";
import { countTurns } from "../turns/turns.fixture.ts";
import { atOnce, type Pace, SMALL_BYTES } from "../turns/turns.ts";
import { parseJson } from "./body.ts";

const LARGE = "x".repeat(2 * SMALL_BYTES);

async function start() {
  const plane = await startControlPlane();
  const tenant = await plane.tenant();
  await plane.deploy(tenant, "w");
  return {
    engine: plane.engine as any,
    call: (request: string, body?: unknown) => plane.call(tenant.key, request, body),
  };
}

/** The turn of each `JSON.parse` and `JSON.stringify` of a large text. */
function watchPasses(turn: () => number): number[] {
  const passes: number[] = [];
  const { parse, stringify } = JSON;
  const noted = (text: string) => {
    if (text?.length >= LARGE.length) passes.push(turn());
    return text;
  };
  vi.spyOn(JSON, "parse").mockImplementation((text, ...rest) => parse(noted(text), ...rest));
  vi.spyOn(JSON, "stringify").mockImplementation((...args) => noted(stringify(...args)));
  onTestFinished(() => void vi.restoreAllMocks());
  return passes;
}

test.each([
  ["POST /api/runs", "trigger", { workflowId: "w", input: LARGE }],
  ["POST /api/runs/r/signals", "send", { name: "n", payload: LARGE }],
  ["POST /api/runs/r/events", "send", { eventType: "e", payload: LARGE }],
  ["POST /api/runs/r/tokens/t", "completeToken", { payload: LARGE }],
  ["POST /api/events", "publish", { eventType: "e", payload: LARGE }],
])("%s parses, packs and stores a large value once each, in different turns", async (request, method, body) => {
  const { engine, call } = await start();
  const text = JSON.stringify(body);
  const turn = countTurns();
  const passes = watchPasses(turn);
  engine[method] = async () => ({ id: `run-${passes.push(turn())}`, created: true });
  expect((await call(request, text)).status).toBe(200);
  expect([passes.length, new Set(passes).size]).toEqual([3, 3]);
});

test("a small body waits for no timer", async () => {
  const { call } = await start();
  await call("POST /api/runs", { workflowId: "w" });
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  expect((await call("POST /api/runs", { workflowId: "w", input: LARGE.slice(0, SMALL_BYTES / 2) })).status).toBe(200);
});

test("a batch stores about a megabyte of inputs in a turn", async () => {
  const { engine, call } = await start();
  const turn = countTurns();
  const stored = new Map<number, number>();
  engine.trigger = async () => {
    stored.set(turn(), (stored.get(turn()) ?? 0) + 1);
    return { id: "run", created: true };
  };
  const { body } = await call("POST /api/runs/batch", { runs: Array(10).fill({ workflowId: "w", input: LARGE }) });
  expect(body.runs).toHaveLength(10);
  expect([...stored.values()]).toEqual([4, 4, 2]);
});

test("once a tenant has read a large value, its further reads take turns", async () => {
  const { engine, call } = await start();
  const turn = countTurns();
  const reads: number[] = [];
  engine.get = async () => ({ id: `run-${reads.push(turn())}`, output: LARGE });
  // The clock stands still while the reads arrive, so the first is not yet paid for.
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  await call("GET /api/runs/r");
  let answered = 0;
  for (let n = 0; n < 3; n++) void call("GET /api/runs/r").then(() => answered++);
  while (answered < 3) await vi.advanceTimersToNextTimerAsync();
  expect(new Set(reads).size).toBe(4);
});

test.each([
  ["GET /api/runs/r/steps?limit=250", "steps"],
  ["GET /api/events?limit=250", "events"],
])("%s is a full page, read from the actor 100 in a turn", async (request, list) => {
  const { engine, call } = await start();
  const turn = countTurns();
  const parts = new Map<number, number>();
  engine[list] = async (_: unknown, { cursor = "0", limit }) => {
    parts.set(turn(), limit);
    const items = Array.from({ length: limit }, (_, n) => Number(cursor) + n + 1);
    return { [list]: items, nextCursor: String(items.at(-1)) };
  };
  const { body } = await call(request);
  expect(body).toEqual({ [list]: Array.from({ length: 250 }, (_, n) => n + 1), nextCursor: "250" });
  expect([...parts.values()]).toEqual([100, 100, 50]);
});

test("objects and arrays are counted in stages, also where a stage ends inside an escape", async () => {
  const pace = vi.fn(atOnce);
  const text = `${"x".repeat(1_999_998)}"${"[".repeat(2_100_000)}`;
  expect(await parseJson(Buffer.from(JSON.stringify(text)), pace as Pace)).toHaveLength(text.length);
  // Decoding, three stretches of the count, parsing, and the check of numbers.
  expect(pace).toHaveBeenCalledTimes(6);
});

test("a value from a body is packed exactly as any other", async () => {
  const values = fc.anything({ withBigInt: true, withMap: true, withSet: true });
  const isSame = async (value: unknown) => void expect(await packParsed(value, "It", atOnce)).toBe(pack(value));
  await fc.assert(fc.asyncProperty(values, isSame));
  const nested = (depth: number) => unpack(`${"[".repeat(depth)}${"]".repeat(depth)}`);
  for (const value of [[-0], { at: new Date(0) }, unpack('{"__proto__":1,"toJSON":2}'), nested(200)])
    await isSame(value);
  await expect(packParsed(nested(201), "It", atOnce)).rejects.toThrow("It is nested at least 201 deep");
});
