import { type IndexUpdate, Records } from "@stepwell/orchestrator";
import type { SimulatedActor, SimulatedHost } from "./host.ts";
import type { Simulator } from "./simulator.ts";
import { SLOTS, THROTTLE } from "./workflows.ts";

interface ObservedRun {
  workflowId: string;
  startedAt?: number;
  ended: boolean;
  /** The outcome of each operation that is durably recorded. */
  recorded: Map<string, string>;
}

const MOST_AT_ONCE: Record<string, number> = { limited: SLOTS, newest: 1, ticking: 1 };

/** A long record is stored in parts, and its row holds their count. */
function recordOf({ durable }: SimulatedActor, key: string): any {
  return new Records({ get: (wanted: string) => durable.get(wanted) } as any).get(key);
}

/** Sees every commit and every step that really runs, and checks the promises that must hold at all times. */
export class InvariantChecker {
  readonly runs = new Map<string, ObservedRun>();
  readonly index = new Map<string, IndexUpdate>();
  readonly #sim: Simulator;

  constructor(sim: Simulator) {
    this.#sim = sim;
  }

  onStep = (runId: string, key: string) => {
    const run = this.runs.get(runId);
    this.#sim.check(run !== undefined, () => `a step ran before its run was stored: ${runId} ${key}`);
    // A step that was cancelled may have been on its way to a runner.
    this.#sim.check(
      ["cancelled", undefined].includes(run?.recorded.get(key)),
      () => `a recorded step ran again: ${runId} ${key}`,
    );
  };

  onIndex(update: IndexUpdate) {
    if (update.revision > (this.index.get(update.run.id)?.revision ?? 0)) this.index.set(update.run.id, update);
  }

  onCommit = (actor: SimulatedActor, written: Map<string, string | undefined>) => {
    const stored = actor.kind === "run" && actor.durable.get("s:head");
    if (!stored) return;
    const sim = this.#sim;
    const head = JSON.parse(stored);
    const runId = actor.name.split("/")[2]!;
    const run: ObservedRun = this.runs.get(runId) ?? {
      workflowId: JSON.parse(actor.durable.get("s:origin")!).workflowId,
      ended: false,
      recorded: new Map(),
    };
    this.runs.set(runId, run);

    for (const key of written.keys()) {
      sim.check(!run.ended || !/^([jln]:|s:result)/.test(key), () => `an ended run changed: ${runId} ${key}`);
      const row = key.startsWith("j:") ? recordOf(actor, key) : [];
      for (const entry of Array.isArray(row) ? row : row.entries) {
        if (entry.type !== "settle") continue;
        sim.check(!run.recorded.has(entry.key), () => `an operation was recorded twice: ${runId} ${entry.key}`);
        run.recorded.set(entry.key, entry.outcome.status);
      }
    }
    sim.check(!run.ended || head.ended !== undefined, () => `an ended run changed: ${runId} is ${head.status}`);
    run.ended = head.ended !== undefined;
    if (run.startedAt !== undefined || !head.started) return;

    run.startedAt = head.started.at - actor.skewMs;
    const peers = [...this.runs.values()].filter(
      ({ workflowId, startedAt }) => workflowId === run.workflowId && startedAt !== undefined,
    );
    const atOnce = peers.filter(({ ended }) => !ended).length;
    sim.check(
      atOnce <= (MOST_AT_ONCE[run.workflowId] ?? atOnce),
      () => `a limit was exceeded: ${atOnce} runs of ${run.workflowId}`,
    );
    if (run.workflowId !== "throttled") return;
    const inPeriod = peers.filter(({ startedAt }) => run.startedAt! - startedAt! < THROTTLE.period).length;
    sim.check(inPeriod <= THROTTLE.limit, () => `a limit was exceeded: ${inPeriod} starts in one period`);
  };

  /** Once every run has ended, no concurrency slot, timer, wait or outgoing call may remain. */
  checkNothingIsLeft(host: SimulatedHost) {
    const mayRemain: Record<string, RegExp> = {
      run: /^(~?[jlnkt]:|s:(origin|head|result|inbox|withdrawn))/,
      events: /^head$/,
      schedules: /^head$/,
    };
    for (const { kind, name, durable, alarm } of host.actors.values()) {
      const left = [...durable.keys()].filter((key) => !mayRemain[kind]?.test(key));
      this.#sim.check(
        alarm === null && left.length === 0,
        () => `something is left behind: ${kind} ${name} has ${left.join(" ")} and alarm ${alarm}`,
      );
    }
  }
}
