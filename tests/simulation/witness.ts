import type { IndexUpdate } from "@stepwell/orchestrator";
import type { Cell, Host } from "./host.ts";
import { SLOTS, THROTTLE } from "./workflows.ts";
import type { World } from "./world.ts";

interface Seen {
  workflowId: string;
  startedAt?: number;
  ended: boolean;
  /** The outcome of each operation that is durably recorded. */
  recorded: Map<string, string>;
}

const MOST_AT_ONCE: Record<string, number> = { limited: SLOTS, newest: 1, ticking: 1 };

/** Sees every commit and every step that really runs, and checks the promises that must hold at all times. */
export class Witness {
  readonly runs = new Map<string, Seen>();
  readonly index = new Map<string, IndexUpdate>();
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
  }

  began = (runId: string, key: string) => {
    const run = this.runs.get(runId);
    this.#world.check(run !== undefined, () => `a step ran before its run was stored: ${runId} ${key}`);
    // A step that was cancelled may have been on its way to a runner.
    this.#world.check(
      ["cancelled", undefined].includes(run?.recorded.get(key)),
      () => `a recorded step ran again: ${runId} ${key}`,
    );
  };

  indexed(update: IndexUpdate) {
    if (update.revision > (this.index.get(update.run.id)?.revision ?? 0)) this.index.set(update.run.id, update);
  }

  committed = (cell: Cell, written: Map<string, string | undefined>) => {
    const stored = cell.kind === "run" && cell.durable.get("s:head");
    if (!stored) return;
    const world = this.#world;
    const head = JSON.parse(stored);
    const runId = cell.name.split("/")[2]!;
    const run: Seen = this.runs.get(runId) ?? {
      workflowId: JSON.parse(cell.durable.get("s:origin")!).workflowId,
      ended: false,
      recorded: new Map(),
    };
    this.runs.set(runId, run);

    for (const [key, value] of written) {
      world.check(!run.ended || !/^([jln]:|s:result)/.test(key), () => `an ended run changed: ${runId} ${key}`);
      for (const entry of key.startsWith("j:") ? JSON.parse(value!) : []) {
        if (entry.type !== "settle") continue;
        world.check(!run.recorded.has(entry.key), () => `an operation was recorded twice: ${runId} ${entry.key}`);
        run.recorded.set(entry.key, entry.outcome.status);
      }
    }
    world.check(!run.ended || head.ended !== undefined, () => `an ended run changed: ${runId} is ${head.status}`);
    run.ended = head.ended !== undefined;
    if (run.startedAt !== undefined || !head.started) return;

    run.startedAt = head.started.at - cell.skewMs;
    const peers = [...this.runs.values()].filter(
      ({ workflowId, startedAt }) => workflowId === run.workflowId && startedAt !== undefined,
    );
    const atOnce = peers.filter(({ ended }) => !ended).length;
    world.check(
      atOnce <= (MOST_AT_ONCE[run.workflowId] ?? atOnce),
      () => `a limit was exceeded: ${atOnce} runs of ${run.workflowId}`,
    );
    if (run.workflowId !== "throttled") return;
    const inPeriod = peers.filter(({ startedAt }) => run.startedAt! - startedAt! < THROTTLE.period).length;
    world.check(inPeriod <= THROTTLE.limit, () => `a limit was exceeded: ${inPeriod} starts in one period`);
  };

  /** Once all has ended, no slot, timer, wait or outgoing call may remain. */
  checkNothingIsLeft(host: Host) {
    const mayRemain: Record<string, RegExp> = {
      run: /^([jlnkt]:|s:(origin|head|result|inbox))/,
      events: /^head$/,
      schedules: /^head$/,
    };
    for (const { kind, name, durable, alarm } of host.cells.values()) {
      const left = [...durable.keys()].filter((key) => !mayRemain[kind]?.test(key));
      this.#world.check(
        alarm === null && left.length === 0,
        () => `something is left behind: ${kind} ${name} has ${left.join(" ")} and alarm ${alarm}`,
      );
    }
  }
}
