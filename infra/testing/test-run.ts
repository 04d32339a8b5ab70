import type { RunRef } from "@stepwell/orchestrator";
import { fromFields, pack } from "@stepwell/sdk/values";
import { errorFromSummary, hasEnded, type LogLine, type Run, type Step } from "@stepwell/sdk/wire";
import type { InMemoryPlatform } from "./in-memory-platform.ts";

/** `result()` gives up on a run that keeps waking and never ends. */
const MAX_WAKE_UPS = 200_000;

/** A run in a test engine. Each method that sends something resolves once the run has reacted to it. */
export class TestRun<Output = unknown> {
  readonly id: string;
  readonly #platform: InMemoryPlatform;
  readonly #ref: RunRef;

  constructor(platform: InMemoryPlatform, ref: RunRef) {
    this.id = ref.runId;
    this.#platform = platform;
    this.#ref = ref;
  }

  /**
   * Skips time until the run ends. Resolves to its output, or throws its error.
   * @example expect(await run.result()).toBe(true);
   */
  async result(): Promise<Output> {
    const run = await this.ended();
    if (run.supersededBy)
      return new TestRun<Output>(this.#platform, { ...this.#ref, runId: run.supersededBy }).result();
    if (run.error) throw Object.assign(errorFromSummary(run.error), { step: run.error.step });
    // The workflow's type says what it returns.
    return fromFields(run, "output") as Output;
  }

  /**
   * Skips time until the run ends, in any way.
   * @example expect((await run.ended()).status).toBe("cancelled");
   */
  async ended(): Promise<Run> {
    let wakeUps = 0;
    const isDone = (): boolean =>
      hasEnded(this.#platform.runs.get(this.id)?.status ?? "queued") || ++wakeUps > MAX_WAKE_UPS;
    await this.#platform.advance(Number.POSITIVE_INFINITY, isDone);
    const run = await this.get();
    if (hasEnded(run.status)) return run;
    throw new Error(
      `The run of "${run.workflowId}" will never end by itself. ${run.waitingOn?.message ?? ""} Send it what it waits for.`,
    );
  }

  /**
   * The run as the API would show it, once it has gone as far as it can without time passing.
   * @example expect((await run.get()).status).toBe("waiting");
   */
  async get(): Promise<Run> {
    await this.#platform.settle();
    return this.#platform.engine.get(this.#ref);
  }

  /**
   * The run's steps and compensations, oldest first; with `timeline`, its sleeps, waits and children too.
   * @example expect((await run.steps()).map((step) => step.name)).toEqual(["charge", "ship"]);
   */
  steps({ timeline = false } = {}): Promise<Step[]> {
    return this.#allPages(
      (cursor) => this.#platform.engine.steps(this.#ref, { cursor, timeline }),
      (page) => page.steps,
    );
  }

  /** @example expect(await run.logs()).toMatchObject([{ level: "warn", message: "Stock is low" }]); */
  logs(): Promise<LogLine[]> {
    return this.#allPages(
      (cursor) => this.#platform.engine.logs(this.#ref, { cursor }),
      (page) => page.logs,
    );
  }

  /** @example await run.sendEvent("order.shipped", { carrier: "DHL" }); */
  async sendEvent(eventType: string, payload?: unknown): Promise<void> {
    await this.#platform.engine.send(this.#ref, { channel: "event", name: eventType, payload: pack(payload) });
    await this.#platform.settle();
  }

  /** @example await run.signal("approve", { by: "ada" }); */
  async signal(name: string, payload?: unknown): Promise<void> {
    await this.#platform.engine.send(this.#ref, { channel: "signal", name, payload: pack(payload) });
    await this.#platform.settle();
  }

  /**
   * Completes the open token that `ctx.createToken(name)` made.
   * @example await run.completeToken("review", { approved: true });
   */
  async completeToken(name: string, payload?: unknown): Promise<void> {
    const steps = await this.steps({ timeline: true });
    const tokenId = steps.find(
      (step) => step.kind === "token" && step.name === name && step.status === "running",
    )?.tokenId;
    if (tokenId === undefined) throw new Error(`The run has no open token "${name}".`);
    await this.#platform.engine.completeToken(this.#ref, { tokenId, payload: pack(payload) });
    await this.#platform.settle();
  }

  /**
   * Cancels at once, even in the middle of a step.
   * @example await run.cancel();
   */
  async cancel(): Promise<void> {
    await this.#platform.engine.cancel(this.#ref);
    await this.#platform.settle();
  }

  async #allPages<Page extends { nextCursor: string | null }, Item>(
    read: (cursor?: string) => Promise<Page>,
    itemsOf: (page: Page) => Item[],
  ): Promise<Item[]> {
    await this.#platform.settle();
    const pages = [await read()];
    for (let cursor = pages[0]?.nextCursor; cursor; cursor = pages.at(-1)?.nextCursor) pages.push(await read(cursor));
    return pages.flatMap(itemsOf);
  }
}
