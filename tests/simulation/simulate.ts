import { isDeepStrictEqual } from "node:util";
import { createEngine } from "@stepwell/orchestrator";
import { pack } from "@stepwell/sdk/values";
import { hasEnded, type Run, sha256Hex } from "@stepwell/sdk/wire";
import { describeBundle } from "@stepwell/step-runner/executor";
import { createFleet } from "./fleet.ts";
import { Host } from "./host.ts";
import { Witness } from "./witness.ts";
import { createWorkflows } from "./workflows.ts";
import { World } from "./world.ts";

const scope = { tenant: "t", environment: "e" };
const HOUR = 3_600_000;

/** One seed: half a minute of traffic and faults, then calm, then the checks. It replaces this process's clock. */
export async function simulate(seed: number) {
  const world = new World(seed);
  world.install();
  const witness = new Witness(world);
  const workflows = createWorkflows(world, witness.began);
  const fleet = createFleet(world, workflows);
  const host = new Host(
    world,
    (isAlive, onCrash) => ({
      runners: fleet.reach(isAlive, onCrash),
      async index(update) {
        const sent = structuredClone(update);
        await world.pause(world.latency());
        if (world.strikes(0.1)) throw new Error("The database is down");
        witness.indexed(sent);
      },
      log: (level, message, fields) => world.check(level !== "error", () => `${message}: ${JSON.stringify(fields)}`),
    }),
    witness.committed,
  );
  const engine = createEngine(host.call);
  const manifest = describeBundle(workflows);
  const targetOf = (workflowId: string) => ({
    workflowId,
    version: "v",
    policy: manifest.workflows.find(({ id }) => id === workflowId)!.policy,
  });

  /** A client that tries until it has an answer. */
  async function insist<T>(request: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await request();
      } catch (error: any) {
        if (error.code !== "unavailable") throw error;
      }
    }
  }
  const trigger = async (workflowId: string, n: number) => {
    await world.pause(world.upTo(10_000));
    const runId = `${workflowId}-${n}`;
    await insist(() => engine.trigger(scope, { ...targetOf(workflowId), runId, input: pack(n) }));
    return { scope, runId };
  };
  const ended = async (ref: { scope: typeof scope; runId: string }): Promise<Run> => {
    const run = await insist(() => engine.get(ref, { waitMs: 60_000 }));
    return hasEnded(run.status) ? run : ended(ref);
  };
  const expect = (run: Run, wanted: unknown, what = "a run gave the wrong result") => {
    const got = run.output ?? run.error?.code ?? run.error?.message;
    world.check(
      isDeepStrictEqual(got, wanted),
      () => `${what}: ${run.id} gave ${JSON.stringify(got)}, not ${JSON.stringify(wanted)}`,
    );
  };
  const some = (most: number) => Array.from({ length: 1 + world.upTo(most - 1) }, (_, n) => n);
  const cancelSoon = async (ref: { scope: typeof scope; runId: string }) => {
    await world.pause(world.upTo(3_000));
    await insist(() => engine.cancel(ref)).catch((error) =>
      world.check(error.code === "conflict", () => `a cancel failed: ${error}`),
    );
  };

  const stories: Array<() => Promise<unknown>> = [
    () => Promise.all(some(2).map(async (n) => expect(await ended(await trigger("mixed", n)), n + 10))),
    () => Promise.all(some(6).map(async (n) => expect(await ended(await trigger("limited", n)), n))),
    () => Promise.all(some(5).map(async (n) => expect(await ended(await trigger("throttled", n)), n))),
    async () => expect(await ended(await trigger("parent", 3)), [13, 3]),
    async () => cancelSoon(await trigger("parent", 4)),
    async () => {
      const runs = await Promise.all(some(4).map(async (n) => ended(await trigger("newest", n))));
      for (const run of runs) expect(run, run.error ? "superseded" : run.input);
    },
    async () => {
      const inputs = some(5);
      const runs = await Promise.all(inputs.map(async (n) => ended(await trigger("collecting", n))));
      const collected = runs.flatMap((run) => run.output ?? []).sort();
      world.check(isDeepStrictEqual(collected, inputs), () => `a debounce collected ${collected}, not ${inputs}`);
    },
    async () => {
      const ref = await trigger("listener", 3);
      for (const n of [0, 1, 2]) {
        await world.pause(world.upTo(2_000));
        await insist(() => engine.publish(scope, { eventType: "news", id: `news-${n}`, payload: pack(n) }));
        await insist(() =>
          engine.send(ref, { channel: "signal", name: "mail", payload: pack(-n - 1), requestKey: `mail-${n}` }),
        );
      }
      expect(await ended(ref), [0, -1, 1, -2, 2, -3, null, null], "events were not consumed once each, in order");
    },
    async () => {
      const ref = await trigger("saga", 0);
      if (world.random() < 0.5) await cancelSoon(ref);
      await ended(ref);
      const { recorded } = witness.runs.get(ref.runId)!;
      for (const name of ["first", "second"]) {
        world.check(
          (recorded.get(`step:${name}`) === "ok") === recorded.has(`compensation:${name}`),
          () => `${name} and its compensation disagree`,
        );
      }
      const resumed = await insist(() =>
        engine.resume(ref, { ...targetOf("saga"), runId: "saga-resumed", requestKey: "once" }),
      );
      expect(await ended({ scope, runId: resumed.id }), "done");
    },
    async () => {
      await insist(() => engine.activate(scope, { revision: 1, deployment: { version: "v", manifest } }));
      await world.pause(35_000);
      await insist(() => engine.activate(scope, { revision: 2, deployment: null }));
    },
  ];

  for (const _ of some(4)) world.after(world.upTo(20_000), fleet.disturb);
  for (const _ of some(2)) world.after(world.upTo(20_000), () => host.cells.forEach((cell) => void cell.crash()));
  world.after(30_000, () => {
    world.faulty = false;
  });
  let untold = 0;
  const tell = async (story: () => Promise<unknown>) => {
    untold++;
    await story().catch((error) => world.check(false, () => `a request failed: ${error.stack}`));
    untold--;
  };
  for (const story of stories) if (world.random() < 0.4) void tell(story);

  const unfinished = () => [...witness.runs].filter(([, run]) => !run.ended).map(([runId]) => runId);
  await world.run(HOUR, () => untold === 0 && !world.faulty && unfinished().length === 0);
  if (world.violations.length === 0)
    world.check(untold === 0 && unfinished().length === 0, () => `an accepted run never ended: ${unfinished()}`);

  // Long enough for the environment to drop its events.
  await world.run(26 * HOUR);
  void tell(async () => {
    for (const runId of witness.runs.keys()) {
      const [run, row] = [
        await engine.get({ scope, runId }),
        JSON.parse(JSON.stringify(witness.index.get(runId)?.run ?? null)),
      ];
      world.check(
        isDeepStrictEqual(row, run),
        () => `the index did not converge: ${JSON.stringify(row)} for ${JSON.stringify(run)}`,
      );
    }
  });
  await world.run(HOUR);
  if (world.violations.length === 0) witness.checkNothingIsLeft(host);

  const trace = sha256Hex(JSON.stringify([world.faults, world.random(), [...witness.index]]));
  return { violation: world.violations[0], runs: witness.runs.size, faults: world.faults, trace };
}
