import type { StepContext } from "@stepwell/sdk";
import { type Packed, pack, unpack } from "@stepwell/sdk/values";
import type { JournalEntry, Outcome, Report, Task, Workload } from "@stepwell/sdk/wire";
import { addressIn, keyOf, rootCause } from "@stepwell/sdk/wire";
import { Attempts } from "./attempts.ts";
import { Branch } from "./branch.ts";
import type { Definition, Definitions } from "./definitions.ts";
import { currentContext, type ExecutorHost } from "./executor-host.ts";
import { plainFailure, toFailure } from "./failure.ts";
import { parseInput } from "./input.ts";
import type { Launched } from "./launcher.ts";
import type { Operation, SettleEntry, Work } from "./operation.ts";
import { Replay, type Tracked } from "./replay.ts";
import { parse } from "./schema.ts";
import type { Body, Neighbourhood } from "./stalls.ts";
import { requestResult } from "./steps.ts";
import { Voice } from "./voice.ts";
import { createContext } from "./workflow-context.ts";

export type ReplayTask = Extract<Task, { type: "run" | "step" | "check" }>;

export interface ExecutionOptions<T extends ReplayTask = ReplayTask> {
  host: ExecutorHost;
  task: T;
  workload: Workload;
  neighbourhood: Neighbourhood;
  definition: Definition;
  definitions: Definitions;
  report(report: Report): void;
}

const LIKELY_CAUSE =
  "The body probably depends on something that changes, such as Date.now(), Math.random(), a variable or a request " +
  "made outside a step, or its code changed under the run. Move what changes into a step.";

const STARVED =
  "The body is starting again in a fresh process. It probably waited for a limiter or mutex at module level " +
  "that another run held when it went to sleep. A lock does not hold between processes.";

/**
 * Replays a body against its journal. What happens once it has caught up depends on the task, and is left to the
 * subclasses: carry the run on, run one step, or only say that it got there.
 */
export abstract class Execution<T extends ReplayTask = ReplayTask> implements Launched {
  protected readonly host: ExecutorHost;
  protected readonly task: T;
  protected readonly voice: Voice;
  protected readonly replay: Replay;
  protected readonly attempts: Attempts;
  /** How the body ended, once it has. */
  protected ending: Outcome | undefined;
  /** `stopped` from the journal's `stop` on; `undone` once the last compensation has ended. */
  protected phase: "body" | "stopped" | "undone" = "body";
  protected closed = false;
  readonly #options: ExecutionOptions<T>;
  readonly #root: Branch;
  readonly #body: Body;
  /** A step whose output could not be stored has none here. */
  readonly #compensable: Array<{ step: Operation; output?: Packed }> = [];
  #controller: AbortController | undefined;
  #stopReason: Error | undefined;
  /** A result was kept from the body, because the run was stopping. */
  #hasWithheld = false;

  constructor(options: ExecutionOptions<T>) {
    const { host, task } = options;
    this.#options = options;
    this.host = host;
    this.task = task;
    const report = (report: Report): void => this.report(report);
    this.voice = new Voice({
      host,
      report,
      alreadySaid: task.run.said.count,
      isMuted: () => task.type !== "run" || this.phase !== "body" || this.replay.seen < task.run.said.before,
    });
    this.#root = new Branch(this.voice, task.run.seed, task.run.startedAt);
    this.#body = options.neighbourhood.join(task.run.workflowId, options.workload.moves ?? 0, () => this.attempts);
    this.attempts = new Attempts({
      host,
      voice: this.voice,
      run: task.run,
      report,
      hasBusyNeighbour: () => options.neighbourhood.isOtherAtWork(this.#body),
    });
    this.replay = new Replay(host, task.replayTo, {
      due: (tracked) => this.due(tracked),
      answered: (tracked) => this.attempts.release(tracked),
      settled: (tracked, entry) => this.settled(tracked, entry),
      phase: (entry) => void host.places.run(this.#root, () => (entry === "stop" ? this.#stop() : this.#compensate())),
      drained: () => this.drained(),
      stalled: () => this.stalled(),
      diverged: (address, message) => this.#diverged(address, message),
      hasEnded: () => this.ending !== undefined,
    });
  }

  /** An operation may need work. */
  protected abstract due(tracked: Tracked): void;
  /** The body has had every entry so far. */
  protected abstract drained(): void;
  protected abstract diverged(address: string, message: string): void;

  /** The input has passed its schema, and the body starts when the promise, if any, resolves. */
  protected inputParsed(_input: Packed): Promise<void> | undefined {
    return undefined;
  }

  protected requested(_operation: Operation): void {}

  protected cancelled(_operation: Operation): void {}

  /** The body awaits something that is not durable. Gives the last time that it may have come closer to its turn. */
  protected stalled(): number {
    const { neighbourhood } = this.#options;
    if (this.host.hasOrdinaryWork?.(this.voice)) neighbourhood.resumed(this.#body);
    else neighbourhood.stalled(this.#body);
    this.#move(neighbourhood.starving(this.#body));
    return this.#body.stall?.movedUpAt ?? 0;
  }

  /** The body has asked for something, has ended, or waits only for the journal. */
  protected resumed(): void {
    this.#options.neighbourhood.resumed(this.#body);
  }

  /** The running steps have done nothing for a while. False if no dropped body can be the cause. */
  protected stepsStalled(): boolean {
    const { neighbourhood } = this.#options;
    return !this.#move(neighbourhood.starvingInSteps(this.#body)) && neighbourhood.hasDropped;
  }

  /** Before a stall is blamed on the body, it is tried in a process of its own. True if the run was handed back. */
  protected moveIfCrowded(): boolean {
    return this.#move(this.#options.neighbourhood.crowded(this.#body));
  }

  start(): void {
    this.host.nextTurn(() => void this.host.places.run(this.#root, () => this.#runBody()));
  }

  feed(entries: JournalEntry[]): void {
    this.replay.feed(entries);
  }

  abort(): void {
    this.attempts.abort(new DOMException("The run is stopping.", "AbortError"));
  }

  close(): void {
    this.closed = true;
    // An operation that is still open has code waiting behind it, which will never run.
    const isFinished = this.ending !== undefined && this.replay.open.size === 0 && !this.#hasWithheld;
    this.#options.neighbourhood.leave(this.#body, isFinished);
    this.replay.close();
    this.attempts.abandon("This execution of the run has ended.");
  }

  protected report(report: Report): void {
    if (this.closed) return;
    if (report.type === "start" || report.type === "return") this.#options.neighbourhood.progressed(this.#body);
    this.#options.report(report);
  }

  /** Whether the body can do nothing until it is given a result. */
  protected isBlocked(): boolean {
    if (this.attempts.busy) return false;
    if (this.ending || this.phase !== "body") return true;
    for (const { operation } of this.replay.open.values()) {
      if (operation.isAwaited?.() !== false) return !this.host.hasOrdinaryWork?.(this.voice);
    }
    return false;
  }

  protected settled({ operation }: Tracked, { outcome, compensable }: SettleEntry): boolean {
    const { work, spec } = operation;
    if (work?.compensate && outcome.status === "ok") {
      work.returned = undefined;
      this.#compensable.push({ step: operation, output: outcome.value });
    } else if (work?.compensate && compensable) {
      this.#compensable.push({ step: operation });
    }
    const isDelivered = this.phase === "body" || spec.kind === "compensation";
    this.#hasWithheld ||= !isDelivered;
    return isDelivered;
  }

  #diverged(address: string, message: string): void {
    if (this.moveIfCrowded()) return;
    const thrown = this.ending?.status === "error" ? this.ending.error : undefined;
    const cause = thrown && rootCause(thrown);
    const how = thrown ? `${message} It threw ${thrown.name}: ${thrown.message}${cause ? ` (${cause})` : ""}` : message;
    if (this.task.type === "check") this.diverged(address, how);
    else if (!thrown) this.diverged(address, `${message} ${LIKELY_CAUSE}`);
    else {
      this.report({ type: "broken", ...plainFailure("ReplayError", "REPLAY_DIVERGED", how, address), threw: true });
      this.close();
    }
  }

  /** Hands the run back, to go on in a fresh process. False if it stays here. */
  #move(moves: number | undefined): boolean {
    const { workload } = this.#options;
    if (moves === undefined || !this.host.replaceable || workload.moves === undefined) return false;
    this.#options.neighbourhood.moved();
    if (this.task.type === "run") this.report({ type: "log", level: "warn", message: STARVED, once: "moved" });
    this.report({ type: "unavailable", reason: STARVED, moves });
    this.close();
    return true;
  }

  async #runBody(): Promise<void> {
    const { definition, definitions, workload } = this.#options;
    const { run } = this.task;
    const { authored } = definition;
    let begun = false;
    try {
      let input = run.input;
      if (authored.input && !run.inputParsed) {
        input = pack(await parseInput(definition, run), "The input, as its schema gave it back,");
        await this.inputParsed(input);
      }
      const context = createContext({
        places: this.host.places,
        root: this.#root,
        run,
        version: workload.version,
        definition,
        definitions,
        request: (operation) => this.#request(operation),
        cancel: (operation) => {
          operation.cancelled = true;
          this.cancelled(operation);
        },
        signal: () => this.#signal(),
        latestAttempt: () => this.attempts.latest,
      });
      begun = true;
      this.replay.begin();
      this.host.places.assume?.(this.#root);
      const output = await authored.run(unpack(input), context);
      this.ending = {
        status: "ok",
        value: pack(authored.output ? await parse(authored.output, output, "output") : output, "The run's output"),
      };
    } catch (error) {
      this.ending = { status: "error", ...toFailure(error, this.host) };
    }
    this.resumed();
    if (begun) this.replay.wake();
    else this.replay.begin();
  }

  #request(operation: Operation): void {
    operation.context ??= currentContext(this.host);
    this.resumed();
    this.requested(operation);
    this.replay.request(operation);
  }

  #signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#stopReason) this.#controller.abort(this.#stopReason);
    return this.#controller.signal;
  }

  #stop(): void {
    this.phase = "stopped";
    this.#stopReason = new DOMException("The run is stopping.", "AbortError");
    this.#controller?.abort(this.#stopReason);
    this.attempts.abort(this.#stopReason);
  }

  #outputOf({ returned }: Work, output: Packed | undefined): unknown {
    if (output !== undefined) return unpack(output);
    const lost = "The step's output could not be stored, and its process has gone, so compensate gets undefined.";
    if (!returned) this.host.places.getStore()?.log("warn", lost);
    return returned?.output;
  }

  async #compensate(): Promise<void> {
    for (const { step, output } of this.#compensable.reverse()) {
      const { key, spec, work, context: asyncContext } = step;
      if (!("attempt" in spec)) continue;
      const run = (context: StepContext): unknown => work?.compensate?.(this.#outputOf(work, output), context);
      const compensation = {
        key: keyOf("compensation", addressIn(key)),
        spec: { ...spec, kind: "compensation", compensable: undefined },
        branch: this.#root,
        context: asyncContext,
        // What a compensation returns is of no use to anyone, and may not be storable.
        work: { run: async (context: StepContext): Promise<void> => void (await run(context)) },
      } as const;
      // The journal shows one that fails, and the rest still run.
      await requestResult(compensation, (operation) => this.#request(operation)).catch(() => undefined);
    }
    this.phase = "undone";
    this.replay.wake();
  }
}
