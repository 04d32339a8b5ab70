import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { MAX_STORED_LENGTH } from "../actors/actor.ts";
import { hosts, type RunningHost } from "./hosts.fixture.ts";

const everything = { start: "", end: "\u{10ffff}" };

describe.each(Object.entries(hosts))("the %s host", (_name, start) => {
  let folder: string;
  let host: RunningHost;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "stepwell-host-"));
    host = await start(folder);
  });
  afterAll(async () => {
    await host.crash();
    rmSync(folder, { recursive: true });
  });

  /** Runs the commands in one turn of the actor, and gives the last one's result. */
  const run = async (name: string, ...script: unknown[][]): Promise<any> =>
    ((await host.call({ kind: "probe", name, method: "run", argument: script })) as unknown[]).at(-1);
  const rings = async (name: string): Promise<number[]> => JSON.parse((await run(name, ["get", "rang"])) ?? "[]");
  const restart = async () => {
    await host.crash();
    host = await start(folder);
  };
  /** Returns once an alarm set now for `ms` ahead has rung, so that any earlier one has had its chance. */
  const outwait = async (ms: number) => {
    const name = crypto.randomUUID();
    await run(name, ["alarmIn", ms]);
    await expect.poll(() => rings(name)).toHaveLength(1);
  };

  test("storage behaves as a map ordered by UTF-8 bytes, within a turn and across commits", async () => {
    const key = fc.string({ unit: fc.constantFrom("a", "b", "\0", "\x01", "\uffff", "😀"), maxLength: 2 });
    const limit = fc.option(fc.nat(4), { nil: undefined });
    const command = fc.oneof(
      { weight: 8, arbitrary: fc.tuple(fc.constant("put"), key, key) },
      { weight: 3, arbitrary: fc.tuple(fc.constantFrom("get", "delete"), key) },
      {
        weight: 4,
        arbitrary: fc.tuple(fc.constant("list"), fc.record({ start: key, end: key, limit, reverse: fc.boolean() })),
      },
      { weight: 1, arbitrary: fc.tuple(fc.constant("deleteAll")) },
    );
    const order = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));
    const turns = fc.array(fc.array(command, { maxLength: 30, size: "max" }), { maxLength: 5 });
    const property = fc.asyncProperty(turns, async (scripts) => {
      const name = crypto.randomUUID();
      const map = new Map<string, string>();
      const model: Record<string, (...args: any[]) => unknown> = {
        put: (k, v) => void map.set(k, v),
        get: (k) => map.get(k),
        delete: (k) => void map.delete(k),
        deleteAll: () => map.clear(),
        list: ({ start, end, limit, reverse }) =>
          [...map]
            .filter(([k]) => order(k, start) >= 0 && order(k, end) < 0)
            .sort(([a], [b]) => (reverse ? order(b, a) : order(a, b)))
            .slice(0, limit),
      };
      for (const script of [...scripts, [["list", everything]]] as any[][][]) {
        const results = await host.call({ kind: "probe", name, method: "run", argument: script });
        expect(results).toEqual(script.map(([method, ...args]) => model[method]!(...args) ?? null));
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("any string survives as a name, a key and a value", async () => {
    const texts = ["a\0b", "a\0c", "\ud83d", "\ud83e", "\ude00x", "\x01", "\x010000", "__proto__", "a:b", "\ufeffé"];
    for (const text of texts) await run(text, ["put", text, text]);
    for (const text of texts) {
      expect(await run(text, ["name"])).toBe(text);
      expect(await run(text, ["list", everything])).toEqual([[text, text]]);
    }
  });

  test("the longest value is stored, and a longer one is refused with both sizes", async () => {
    const longest = "語".repeat(MAX_STORED_LENGTH);
    await run("long", ["put", "k", longest]);
    await expect(run("long", ["put", "k", `${longest}x`])).rejects.toThrow(/600001.*600000/);
    expect((await run("long", ["get", "k"])) === longest).toBe(true);
  });

  test("an argument and a result may pass 32 MiB", async () => {
    const large = "x".repeat(33 * 2 ** 20);
    expect((await run("large", ["echo", large])) === large).toBe(true);
  });

  test("actors call each other, and themselves, and calls interleave", async () => {
    expect(await run("a", ["call", "b", [["call", "a", [["name"]]]]])).toEqual([["a"]]);
  });

  test("an error reaches the caller, and the actor lives on", async () => {
    const instance = await run("thrower", ["instance"]);
    await expect(run("thrower", ["fail", "no luck"])).rejects.toThrow("no luck");
    expect(await run("thrower", ["instance"])).toBe(instance);
  });

  test("an unknown kind is refused", async () => {
    await expect(host.call({ kind: "constructor", name: "x", method: "run", argument: [] })).rejects.toThrow(
      /no actor of kind "constructor"/,
    );
  });

  test("a reset loses the writes and calls of its turn, and rejects open calls", async () => {
    const instance = await run("shaky", ["put", "k", "kept"], ["instance"]);
    const open = expect(run("shaky", ["put", "open", "yes"], ["sleep", 100_000])).rejects.toThrow();
    await expect.poll(() => run("shaky", ["get", "open"])).toBe("yes");
    const tell = ["callLater", "witness", [["put", "heard", "yes"]]];
    await expect(run("shaky", ["deleteAll"], ["put", "k", "lost"], tell, ["reset"])).rejects.toThrow();
    await open;
    expect(await run("shaky", ["get", "k"])).toBe("kept");
    expect(await run("shaky", ["instance"])).not.toBe(instance);
    expect(await run("witness", ["get", "heard"])).toBeNull();
  });

  test("an alarm rings once, and never early", async () => {
    const before = Date.now();
    await run("once", ["alarmIn", 100]);
    await expect.poll(() => rings("once")).toHaveLength(1);
    await outwait(200);
    expect(await rings("once")).toEqual([expect.toSatisfy((at) => at >= before + 100)]);
  });

  test("an alarm can be moved either way, cleared, or set centuries ahead", async () => {
    const before = Date.now();
    await run("later", ["alarmIn", 50], ["alarmIn", 400]);
    await run("sooner", ["alarmIn", 1e13]);
    await run("sooner", ["alarmIn", -1e13]);
    await run("cleared", ["alarmIn", 50], ["alarmIn", null]);
    await run("deleted", ["alarmIn", 50], ["deleteAll"]);
    await run("distant", ["alarmIn", 8e15]);
    await expect.poll(() => rings("later")).toEqual([expect.toSatisfy((at) => at >= before + 400)]);
    await expect.poll(() => rings("sooner")).toHaveLength(1);
    for (const name of ["cleared", "deleted", "distant"]) expect(await rings(name)).toEqual([]);
  });

  test("an alarm may set the next one", async () => {
    const onAlarm = JSON.stringify([[["alarmIn", 0]], [["alarmIn", 20]]]);
    await run("chain", ["put", "onAlarm", onAlarm], ["alarmIn", 0]);
    await expect.poll(() => rings("chain")).toHaveLength(3);
  });

  test("an alarm that throws rings again after a pause", async () => {
    await run("flaky", ["put", "onAlarm", JSON.stringify([[["fail", "not yet"]]])], ["alarmIn", 0]);
    await expect.poll(() => rings("flaky")).toHaveLength(2);
    const [first, second] = await rings("flaky");
    expect(second! - first!).toBeGreaterThanOrEqual(1000);
  });

  test("an actor can write and set an alarm after deleting everything", async () => {
    await run("reborn", ["put", "old", "1"], ["alarmIn", 1e6]);
    await run("reborn", ["deleteAll"]);
    await outwait(20);
    await run("reborn", ["put", "new", "2"], ["alarmIn", 0]);
    await expect.poll(() => rings("reborn")).toHaveLength(1);
    expect(await run("reborn", ["list", { start: "n", end: "om" }])).toEqual([["new", "2"]]);
  });

  test("what was answered survives a crash, alarms ring unprompted, and a damaged actor fails alone", async () => {
    await run("damaged", ["put", "damaged", "yes"], ["alarmIn", 500]);
    const onAlarm = JSON.stringify([[["call", "listener", [["put", "heard", "yes"]]]]]);
    await run("sleeper", ["put", "onAlarm", onAlarm], ["alarmIn", 1000]);
    await restart();
    await expect.poll(() => run("listener", ["get", "heard"])).toBe("yes");
    await expect(run("damaged", ["name"])).rejects.toThrow("cannot load");
  });
});
