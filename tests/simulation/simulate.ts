import { isDeepStrictEqual } from "node:util";
import { createEngine } from "@stepwell/orchestrator";
import { pack } from "@stepwell/sdk/values";
import { hasEnded, type Run, sha256Hex } from "@stepwell/sdk/wire";
import { describeBundle } from "@stepwell/step-runner/executor";
import { createFleet } from "./fleet.ts";
import { SimulatedHost } from "./host.ts";
import { InvariantChecker } from "./invariants.ts";
import { Simulator } from "./simulator.ts";
import { BULK, createWorkflows } from "./workflows.ts";

const scope = { tenant: "t", environment: "e" };
const HOUR = 3_600_000;

/** One seed: half a minute of traffic and faults, then calm, then the checks. Replaces this process's clock. */
export async function simulate(seed: number) {
  const sim = new Simulator(seed);
  sim.install();
  const invariants = new InvariantChecker(sim);
  const workflows = createWorkflows(sim, invariants.onStep);
  const fleet = createFleet(sim, workflows);
  const host = new SimulatedHost(
    sim,
    (isAlive, onCrash) => ({
      runners: fleet.connect(isAlive, onCrash),
      async index(update) {
        const sent = structuredClone(update);
        await sim.pause(sim.latency());
        if (sim.injectsFault(0.1)) throw new Error("The database is down");
        invariants.onIndex(sent);
      },
      log: (level, message, fields) => sim.check(level !== "error", () => `${message}: ${JSON.stringify(fields)}`),
    }),
    invariants.onCommit,
  );
  const engine = createEngine(host.call);
  const manifest = describeBundle(workflows);
  const targetOf = (workflowId: string) => ({
    workflowId,
    version: "v",
    policy: manifest.workflows.find(({ id }) => id === workflowId)!.policy,
  });

  /** Repeats a request while the engine is unavailable, as a client does. */
  async function retry<T>(request: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await request();
      } catch (error: any) {
        if (error.code !== "unavailable") throw error;
      }
    }
  }
  const trigger = async (workflowId: string, n: number) => {
    await sim.pause(sim.upTo(10_000));
    const runId = `${workflowId}-${n}`;
    await retry(() => engine.trigger(scope, { ...targetOf(workflowId), runId, input: pack(n) }));
    return { scope, runId };
  };
  const ended = async (ref: { scope: typeof scope; runId: string }): Promise<Run> => {
    const run = await retry(() => engine.get(ref, { waitMs: 60_000 }));
    return hasEnded(run.status) ? run : ended(ref);
  };
  const expect = (run: Run, wanted: unknown, what = "a run gave the wrong result") => {
    const got = run.output ?? run.error?.code ?? run.error?.message;
    sim.check(
      isDeepStrictEqual(got, wanted),
      () => `${what}: ${run.id} gave ${JSON.stringify(got)}, not ${JSON.stringify(wanted)}`,
    );
  };
  const some = (most: number) => Array.from({ length: 1 + sim.upTo(most - 1) }, (_, n) => n);
  const cancelSoon = async (ref: { scope: typeof scope; runId: string }) => {
    await sim.pause(sim.upTo(3_000));
    await retry(() => engine.cancel(ref)).catch((error) =>
      sim.check(error.code === "conflict", () => `a cancel failed: ${error}`),
    );
  };
  const checkCompensations = async (ref: { scope: typeof scope; runId: string }) => {
    await ended(ref);
    const { recorded } = invariants.runs.get(ref.runId)!;
    for (const name of ["first", "second"]) {
      sim.check(
        (recorded.get(`step:${name}`) === "ok") === recorded.has(`compensation:${name}`),
        () => `${name} and its compensation disagree`,
      );
    }
  };

  const scenarios: Array<() => Promise<unknown>> = [
    () => Promise.all(some(2).map(async (n) => expect(await ended(await trigger("mixed", n)), n + 10))),
    () => Promise.all(some(6).map(async (n) => expect(await ended(await trigger("limited", n)), n))),
    () => Promise.all(some(5).map(async (n) => expect(await ended(await trigger("throttled", n)), n))),
    () => Promise.all(some(2).map(async (n) => expect(await ended(await trigger("bulky", n)), BULK.length))),
    async () => {
      const ref = await trigger("bulky", 2);
      await sim.pause(sim.upTo(3_000));
      await cancelSoon(ref);
    },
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
      sim.check(isDeepStrictEqual(collected, inputs), () => `a debounce collected ${collected}, not ${inputs}`);
    },
    async () => {
      const ref = await trigger("listener", 3);
      for (const n of [0, 1, 2]) {
        await sim.pause(sim.upTo(2_000));
        await retry(() => engine.publish(scope, { eventType: "news", id: `news-${n}`, payload: pack(n) }));
        await retry(() =>
          engine.send(ref, { channel: "signal", name: "mail", payload: pack(-n - 1), requestKey: `mail-${n}` }),
        );
      }
      expect(await ended(ref), [0, -1, 1, -2, 2, -3, null, null], "events were not consumed once each, in order");
    },
    async () => {
      const ref = await trigger("scattered", 0);
      await cancelSoon(ref);
      await checkCompensations(ref);
    },
    async () => {
      const ref = await trigger("saga", 0);
      if (sim.random() < 0.5) await cancelSoon(ref);
      await checkCompensations(ref);
      const resumed = await retry(() =>
        engine.resume(ref, { ...targetOf("saga"), runId: "saga-resumed", requestKey: "once" }),
      );
      expect(await ended({ scope, runId: resumed.id }), "done");
    },
    async () => {
      await retry(() => engine.activate(scope, { revision: 1, deployment: { version: "v", manifest } }));
      await sim.pause(35_000);
      await retry(() => engine.activate(scope, { revision: 2, deployment: null }));
    },
  ];

  for (const _ of some(4)) sim.after(sim.upTo(20_000), fleet.injectFault);
  for (const _ of some(2)) sim.after(sim.upTo(20_000), () => host.actors.forEach((actor) => void actor.crash()));
  sim.after(30_000, () => {
    sim.faulty = false;
  });
  let unfinishedScenarios = 0;
  const start = async (scenario: () => Promise<unknown>) => {
    unfinishedScenarios++;
    await scenario().catch((error) => sim.check(false, () => `a request failed: ${error.stack}`));
    unfinishedScenarios--;
  };
  for (const scenario of scenarios) if (sim.random() < 0.4) void start(scenario);

  const unfinished = () => [...invariants.runs].filter(([, run]) => !run.ended).map(([runId]) => runId);
  await sim.run(HOUR, () => unfinishedScenarios === 0 && !sim.faulty && unfinished().length === 0);
  if (sim.violations.length === 0)
    sim.check(
      unfinishedScenarios === 0 && unfinished().length === 0,
      () => `an accepted run never ended: ${unfinished()}`,
    );

  // Long enough for the environment to drop its events.
  await sim.run(26 * HOUR);
  void start(async () => {
    for (const runId of invariants.runs.keys()) {
      const [run, row] = [
        await engine.get({ scope, runId }),
        JSON.parse(JSON.stringify(invariants.index.get(runId)?.run ?? null)),
      ];
      sim.check(
        isDeepStrictEqual(row, run),
        () => `the index did not converge: ${JSON.stringify(row)} for ${JSON.stringify(run)}`,
      );
    }
  });
  await sim.run(HOUR);
  if (sim.violations.length === 0) invariants.checkNothingIsLeft(host);

  const trace = sha256Hex(JSON.stringify([sim.faults, sim.random(), [...invariants.index]]));
  return { violation: sim.violations[0], runs: invariants.runs.size, faults: sim.faults, trace };
}
