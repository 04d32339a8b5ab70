import type { AnyWorkflow, Duration, InputOf, OutputOf } from "@stepwell/sdk";
import { pack, parseDuration } from "@stepwell/sdk/values";
import type { Manifest, Run } from "@stepwell/sdk/wire";
import { describeBundle } from "@stepwell/step-runner/executor";
import { InMemoryPlatform } from "./in-memory-platform.ts";
import { type Stubs, withStubs } from "./stubs.ts";
import { TestRun } from "./test-run.ts";
import type { VariableOptions } from "./variables.ts";

export interface TestEngineOptions extends VariableOptions {
  /** The entry file's exports, or a list of workflows. Children must be among them. */
  workflows: object;
  stubs?: Stubs;
  /** Throws the execution away after every result, so that a body which cannot be replayed fails its test. */
  replayEveryStep?: boolean;
  /** Lets the workflows' schedules fire as the clock moves. */
  schedules?: boolean;
  /** Where the clock starts. Default: now. */
  startAt?: Date | number;
}

export interface StartOptions {
  runId?: string;
  idempotencyKey?: string;
  concurrencyKey?: string;
  labels?: Record<string, string>;
  context?: Record<string, unknown>;
  delay?: Duration;
  priority?: number;
}

export interface TestEngine {
  /**
   * Triggers a run. It does not wait for any of its steps.
   * @example const run = await engine.start(processOrder, { orderId: "o-1" });
   */
  start<W extends AnyWorkflow>(workflow: W, input: InputOf<W>, options?: StartOptions): Promise<TestRun<OutputOf<W>>>;
  /**
   * Any run, such as a child or one that an event started.
   * @example const child = await engine.run(runId).get();
   */
  run(runId: string): TestRun;
  /**
   * Every run so far, oldest first.
   * @example expect(await engine.runs()).toHaveLength(2);
   */
  runs(): Promise<Run[]>;
  /**
   * Sends an event to the environment.
   * @example await engine.sendEvent("order.shipped", { order: { id: "o-1" } });
   */
  sendEvent(eventType: string, payload?: unknown): Promise<void>;
  /**
   * Moves the clock, and lets everything happen that comes due on the way.
   * @example await engine.advance("14 days");
   */
  advance(duration: Duration): Promise<void>;
  /**
   * The virtual time, in epoch milliseconds.
   * @example const today = new Date(engine.now());
   */
  now(): number;
  /**
   * Stops the engine, and restores `process.env`.
   * @example engine.close();
   */
  close(): void;
}

const scope = { tenant: "test", environment: "test" };
const version = "test";

/**
 * The real engine, in memory, with a virtual clock. It holds no timer or socket, so a test may forget to close it.
 * @example
 * const engine = createTestEngine({ workflows: [processOrder], stubs: { steps: { charge: () => ({ id: "c-1" }) } } });
 * const run = await engine.start(processOrder, { orderId: "o-1" });
 * await run.signal("approve");
 * expect(await run.result()).toBe(true);
 */
export function createTestEngine(options: TestEngineOptions): TestEngine {
  const exports = withStubs({ ...options.workflows }, options.stubs ?? {});
  const manifest = describeBundle(exports);
  const warned = new Set<string>();
  // Nobody reads the log of a test that passes, so warnings about options are printed.
  const warn = (warning: string): void => {
    if (!warned.has(warning)) console.warn(`Stepwell: ${warning}`);
    warned.add(warning);
  };
  for (const warning of manifest.warnings ?? []) warn(warning);
  const platform = new InMemoryPlatform(exports, Number(options.startAt ?? Date.now()), options, warn);
  const { engine, clock } = platform;
  const active: Manifest = {
    ...manifest,
    workflows: manifest.workflows.map((one) => (options.schedules ? one : { ...one, schedules: [] })),
  };
  const ready = platform.answerTo(engine.activate(scope, { revision: 1, deployment: { version, manifest: active } }));

  return {
    async start(workflow, input, { context, delay = 0, ...rest } = {}) {
      const policy = manifest.workflows.find(({ id }) => id === workflow.id)?.policy;
      if (!policy) throw new Error(`The test engine has no workflow "${workflow.id}". Add it to its workflows.`);
      await ready;
      const request = {
        ...rest,
        input: pack(input, "The input"),
        context: pack(context, "The context"),
        delayMs: parseDuration(delay),
      };
      const { id } = await engine.trigger(scope, { workflowId: workflow.id, version, policy, ...request });
      return new TestRun(platform, { scope, runId: id });
    },
    run: (runId) => new TestRun(platform, { scope, runId }),
    async runs() {
      await platform.settle();
      return Promise.all(Array.from(platform.runs.keys(), (runId) => engine.get({ scope, runId })));
    },
    async sendEvent(eventType, payload) {
      await ready;
      await platform.answerTo(engine.publish(scope, { eventType, payload: pack(payload, "The payload") }));
      await platform.settle();
    },
    async advance(duration) {
      const until = clock.now() + parseDuration(duration);
      await ready;
      await platform.advance(until);
      clock.jumpTo(until);
    },
    now: () => clock.now(),
    close: () => platform.close(),
  };
}
