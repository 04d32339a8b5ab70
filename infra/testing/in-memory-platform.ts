import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate as nextTurn, setTimeout as pause } from "node:timers/promises";
import { actorKinds, createEngine, type Engine } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost, type SqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import type { Run } from "@stepwell/sdk/wire";
import { type Caller, createLauncher, portableHost } from "@stepwell/step-runner/executor";
import { inlineRunners } from "../homes/inline-runners/index.ts";
import { setVariables, type VariableOptions, withMasking } from "./variables.ts";
import { VirtualClock } from "./virtual-clock.ts";
import { type WatchedLauncher, watchLauncher } from "./watched-launcher.ts";

/** Work passes from the engine to an execution and back within this many turns of the event loop. */
const QUIET_TURNS = 4;
/** A step that takes longer than this in real time moves the clock too, so that timeouts can end it. */
const SLOW_STEP_MS = 250;

/** The real actors and executor, in memory, on a clock that skips ahead whenever nothing is happening. */
export class InMemoryPlatform {
  readonly engine: Engine;
  readonly clock: VirtualClock;
  /** Every run as the index would show it, oldest first. */
  readonly runs = new Map<string, Run>();
  readonly #host: SqliteHost;
  readonly #launcher: WatchedLauncher;
  readonly #closeRunners: () => void;
  readonly #restoreVariables: () => void;

  constructor(
    exports: object,
    startAt: number,
    options: VariableOptions & { replayEveryStep?: boolean },
    warn: (warning: string) => void,
  ) {
    this.#restoreVariables = setVariables(options);
    this.clock = new VirtualClock(startAt);
    const launcher = createLauncher(async () => exports, portableHost(new AsyncLocalStorage<Caller>()));
    this.#launcher = watchLauncher(withMasking(launcher, options), options.replayEveryStep === true, warn);
    const runners = inlineRunners(this.#launcher.launch, { timers: this.clock });
    const index = async ({ run }: { run: Run }): Promise<void> => void this.runs.set(run.id, run);
    this.#host = createSqliteHost({
      connection: openLibsql(":memory:"),
      kinds: actorKinds,
      services: { runners, index, log(): void {} },
      clock: this.clock,
    });
    this.#closeRunners = runners.close;
    this.engine = createEngine(this.#host.call);
  }

  /** Lets everything happen that can happen without the clock moving. */
  async settle(): Promise<void> {
    let quietTurns = 0;
    let activity = -1;
    let busySince = performance.now();
    while (quietTurns < QUIET_TURNS) {
      const isStill = this.#host.isQuiet() && activity === this.#launcher.activity();
      activity = this.#launcher.activity();
      if (this.clock.fireNext(this.clock.now()) || !isStill) {
        quietTurns = 0;
        busySince = performance.now();
      } else if (!this.#launcher.isBusy()) {
        quietTurns++;
      } else if (performance.now() - busySince > SLOW_STEP_MS) {
        this.clock.jumpTo(this.clock.now() + SLOW_STEP_MS);
        busySince = performance.now();
      } else if (performance.now() - busySince > 2) {
        await pause(1);
      }
      await nextTurn();
    }
  }

  /** The answer to a call. An actor pauses in long work, on timers that are due at once and that only this fires. */
  async answerTo<T>(call: Promise<T>): Promise<T> {
    while (await Promise.race([call.then(() => false), nextTurn(true)])) this.clock.fireNext(this.clock.now());
    return call;
  }

  /** Moves the clock from timer to timer, up to `limit` or until `isDone`. Returns false if it ran out of timers. */
  async advance(limit: number, isDone: () => boolean = () => false): Promise<boolean> {
    do {
      await this.settle();
      if (isDone()) return true;
    } while (this.clock.fireNext(limit));
    return false;
  }

  close(): void {
    this.#closeRunners();
    this.#host.close();
    this.#restoreVariables();
  }
}
