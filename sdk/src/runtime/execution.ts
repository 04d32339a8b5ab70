import type { StepContext } from "../authoring/context.ts";
import { type Packed, pack, unpack } from "../values/packed.ts";
import { addressIn, keyOf } from "../wire/address.ts";
import type { Report, Task } from "../wire/execution.ts";
import type { JournalEntry, Outcome } from "../wire/journal.ts";
import { Attempts } from "./attempts.ts";
import { Branch } from "./branch.ts";
import type { Definition, Definitions } from "./definitions.ts";
import type { ExecutorHost } from "./executor-host.ts";
import { toFailure } from "./failure.ts";
import { parseInput } from "./input.ts";
import type { Launched } from "./launcher.ts";
import type { Operation } from "./operation.ts";
import { Replay, type Tracked } from "./replay.ts";
import { parse } from "./schema.ts";
import { requestResult } from "./steps.ts";
import { Voice } from "./voice.ts";
import { createContext } from "./workflow-context.ts";

export type ReplayTask = Extract<Task, { type: "run" | "step" | "check" }>;

export interface ExecutionOptions<T extends ReplayTask = ReplayTask> {
  host: ExecutorHost;
  task: T;
  version: string;
  definition: Definition;
  definitions: Definitions;
  report(report: Report): void;
}

const LIKELY_CAUSE =
  "The body probably depends on something that changes, such as Date.now(), Math.random(), a variable or a request " +
  "made outside a step, or its code changed under the run. Move what changes into a step.";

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
  readonly #compensable: Array<{ step: Operation; output: Packed }> = [];
  #controller: AbortController | undefined;
  #stopReason: Error | undefined;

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
    this.attempts = new Attempts({ host, voice: this.voice, run: task.run, report });
    this.replay = new Replay(host, task.replayTo, {
      due: (tracked) => this.due(tracked),
      answered: (tracked) => this.attempts.release(tracked),
      settled: (tracked, outcome) => this.settled(tracked, outcome),
      phase: (entry) => (entry === "stop" ? this.#stop() : void host.places.run(this.#root, () => this.#compensate())),
      drained: () => this.drained(),
      diverged: (address, message) =>
        this.diverged(address, task.type === "check" ? message : `${message} ${LIKELY_CAUSE}`),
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
    this.replay.close();
    this.attempts.abandon("This execution of the run has ended.");
  }

  protected report(report: Report): void {
    if (!this.closed) this.#options.report(report);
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

  protected settled({ operation }: Tracked, outcome: Outcome): boolean {
    if (operation.work?.compensate && outcome.status === "ok")
      this.#compensable.push({ step: operation, output: outcome.value });
    return this.phase === "body" || operation.spec.kind === "compensation";
  }

  async #runBody(): Promise<void> {
    const { definition, definitions, version } = this.#options;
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
        version,
        definition,
        definitions,
        request: (operation) => this.#request(operation),
        cancel: (operation) => {
          operation.cancelled = true;
          this.cancelled(operation);
        },
        signal: () => this.#signal(),
        latestAttempt: () => (this.host.places.assume ? this.attempts.latest : undefined),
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
    if (begun) this.replay.wake();
    else this.replay.begin();
  }

  #request(operation: Operation): void {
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

  async #compensate(): Promise<void> {
    for (const { step, output } of this.#compensable.reverse()) {
      const { key, spec, work } = step;
      if (!("attempt" in spec)) continue;
      const run = (context: StepContext): unknown => work?.compensate?.(unpack(output), context);
      const compensation = {
        key: keyOf("compensation", addressIn(key)),
        spec: { ...spec, kind: "compensation", compensable: undefined },
        branch: this.#root,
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
