import { AsyncLocalStorage } from "node:async_hooks";
import { inlineRunners } from "@stepwell/infra/inline-runners";
import { actorKinds, createEngine } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { fromFields, pack, unpack } from "@stepwell/sdk/values";
import { type JournalEntry, PROTOCOL, type RunSeed } from "@stepwell/sdk/wire";
import { type Caller, createLauncher, type ExecutorHost, portableHost } from "@stepwell/step-runner/executor";
import * as fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { interpreter, type Program, programs } from "./programs.ts";

const scope = { tenant: "t", environment: "e" };
const faithful = portableHost(new AsyncLocalStorage<Caller>());
const launcherOn = (host: ExecutorHost) => createLauncher(async () => ({ interpreter }), host);

const runners = inlineRunners(launcherOn(faithful));
const host = createSqliteHost({
  connection: openLibsql(":memory:"),
  kinds: actorKinds,
  services: { runners, async index() {}, log() {} },
});
const engine = createEngine(host.call);
afterAll(() => {
  runners.close();
  host.close();
});

/** Runs the program with no interruption, on the real engine. */
async function record(program: Program) {
  const run = await engine.trigger(scope, {
    workflowId: "interpreter",
    version: "v",
    policy: {},
    input: pack(program),
    waitMs: 60_000,
  });
  const ref = { scope, runId: run.id };
  expect(run.status).toBe("completed");
  return {
    output: fromFields(run, "output"),
    journal: (await engine.journal(ref, {})).entries,
    seed: (await engine.replaySeed(ref)).run,
  };
}

/**
 * Replays the first `length` entries in a fresh execution, and then plays the engine: each later entry is handed over
 * once the execution has done what it answers. Gives the output, and the steps that ran.
 */
function replay(executorHost: ExecutorHost, seed: RunSeed, journal: JournalEntry[], length: number) {
  return new Promise<{ output: unknown; ran: string[] }>((resolve) => {
    const rest = journal.slice(length);
    const started = new Set<string>();
    const ran: string[] = [];
    const task = { type: "run", run: seed, replayTo: journal[length - 1]?.seq ?? 0 } as const;
    const isReady = (entry: JournalEntry) => {
      if (entry.type === "start") return started.has(entry.key);
      return entry.type !== "settle" || !entry.key.startsWith("step:") || ran.includes(entry.key);
    };
    const finish = (output: unknown) => {
      execution.close();
      resolve({ output, ran });
    };
    const carryOn = () => {
      const count = rest.findIndex((entry) => !isReady(entry));
      const entries = rest.splice(0, count < 0 ? rest.length : count);
      execution.feed(entries);
      return entries.length > 0;
    };
    let fedThrough = task.replayTo;
    const open = {
      type: "open",
      id: "x",
      protocol: PROTOCOL,
      epoch: 1,
      workload: { scope, version: "v", variables: [] },
      task,
    } as const;
    const execution = launcherOn(executorHost)(open as any, (report) => {
      if (report.type === "start") started.add(report.key);
      if (report.type === "result") ran.push(report.key);
      if (report.type === "broken") return finish(report.error.message);
      if (report.type === "return")
        return finish(report.outcome.status === "ok" ? unpack(report.outcome.value) : report.outcome);
      if (carryOn()) fedThrough = journal[journal.length - rest.length - 1]!.seq;
      else if (report.type === "idle" && report.seen === fedThrough)
        finish("It waits for something that the journal lacks.");
    });
    execution.feed(journal.slice(0, length));
  });
}

const everyPrefixAgrees = (executorHost: ExecutorHost) =>
  fc.asyncProperty(programs, async (program) => {
    const { output, journal, seed } = await record(program);
    for (let length = 0; length <= journal.length; length++) {
      const replayed = await replay(executorHost, seed, journal, length);
      expect(replayed.output).toEqual(output);
      const recorded = journal.slice(0, length).flatMap((entry) => (entry.type === "settle" ? [entry.key] : []));
      expect(replayed.ran.filter((key) => recorded.includes(key))).toEqual([]);
    }
  });

test("replay from every journal prefix gives the result of the uninterrupted run", async () => {
  await fc.assert(everyPrefixAgrees(faithful), { seed: 2027, numRuns: 150 });
}, 300_000);

test("the property fails for an executor that hands over a result before the body has used the last", async () => {
  const hasty = { ...faithful, nextTurn: queueMicrotask };
  const checking = fc.assert(everyPrefixAgrees(hasty), { seed: 2027, numRuns: 150, endOnFailure: true });
  await expect(checking).rejects.toThrow("Property failed");
}, 300_000);
