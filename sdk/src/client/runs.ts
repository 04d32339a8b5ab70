import { type Duration, encode, parseDuration, toFields } from "../protocol/values/index.ts";
import { hasEnded } from "../protocol/values/run-status.ts";
import type * as wire from "../protocol/wire/index.ts";
import { pause } from "./abort.ts";
import { RunFailedError, StepwellError } from "./errors.ts";
import { type EventStreamOptions, readEvents } from "./event-stream.ts";
import { filterQuery, type RunFilter } from "./filter.ts";
import { decodeRecord, endsRun, type ListFrame, type LogLine, type Run, type RunFrame, type Step } from "./records.ts";
import { isStreamFrame, StreamChunks, type StreamUpdate } from "./run-stream.ts";
import type { CallOptions, Transport } from "./transport.ts";
import type { AnyWorkflows, WorkflowId } from "./workflow-types.ts";

/** Short enough for the proxies that cut a silent request at 30 s. */
const RESULT_WAIT_MS = 25_000;

export interface PageOptions extends CallOptions {
  limit?: number;
  cursor?: string;
}

export interface SendOptions extends CallOptions {
  /** Makes it safe to repeat this call yourself. The client's own retries are always safe. */
  idempotencyKey?: string;
}

export type SubscribeOptions = Pick<EventStreamOptions, "signal" | "onOpen" | "onRetry">;

export interface ResumeOptions extends SendOptions, Omit<wire.ResumeBody, "input" | "seedResults" | `${string}Meta`> {
  input?: unknown;
  /** Step addresses, and the outputs to record for them. */
  seedResults?: Record<string, unknown>;
}

export interface RunHandle<Output = unknown> {
  readonly id: string;
  /** The run as it was when it was started. */
  readonly run: Run<unknown, Output>;
  /** False when the run id or idempotency key was already known. */
  readonly created: boolean;
  /** @example const output = await handle.result({ signal: AbortSignal.timeout(60_000) }); */
  result(options?: CallOptions): Promise<Output>;
  /** @example for await (const frame of handle.subscribe()) console.log(frame.type); */
  subscribe(options?: SubscribeOptions & { after?: number }): AsyncGenerator<RunFrame, void>;
  /** @example await handle.cancel(); */
  cancel(options?: CallOptions): Promise<Run>;
}

export function runPath(runId: string, ...rest: string[]): string {
  const segments = [runId, ...rest].map((segment) => {
    // A URL drops or changes such a segment, so the request would reach another route.
    if (typeof segment === "string" && !/^\.{0,2}$|\p{Surrogate}/u.test(segment)) return encodeURIComponent(segment);
    throw new StepwellError("invalid_request", `${JSON.stringify(segment)} cannot be an id or a name.`, {
      status: 400,
    });
  });
  if (runId === "subscribe") throw new StepwellError("not_found", 'There is no run "subscribe".', { status: 404 });
  return `/api/runs/${segments.join("/")}`;
}

/** `client.runs`: reading, following and acting on runs. */
export class Runs<Module = AnyWorkflows> {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  /**
   * Reads a run. With `wait`, the server holds its response until the run ends or the time is up.
   * @example const { status, output } = await client.runs.get(runId, { wait: "10s" });
   */
  async get(runId: string, { wait, signal }: CallOptions & { wait?: Duration } = {}): Promise<Run> {
    const waitMs = wait === undefined ? undefined : parseDuration(wait, "`wait`");
    return decodeRecord(await this.#transport.request<wire.Run>("GET", runPath(runId), { waitMs, signal }));
  }

  /**
   * Lists the runs that match, newest first.
   * @example const { runs, nextCursor } = await client.runs.list({ workflowId: "process-order", status: "failed" });
   */
  async list(
    options: RunFilter<WorkflowId<Module>> & PageOptions & { offset?: number } = {},
  ): Promise<{ runs: Run[]; nextCursor: string | null }> {
    const { limit, cursor, offset, signal } = options;
    const query = { ...filterQuery(options), limit, cursor, offset };
    const page = await this.#transport.request<wire.RunPage>("GET", "/api/runs", { query, signal });
    return { ...page, runs: page.runs.map(decodeRecord) };
  }

  /**
   * Lists a run's steps, oldest first. With `timeline`, its sleeps, waits and children too.
   * @example const { steps } = await client.runs.steps(runId, { timeline: true });
   */
  async steps(
    runId: string,
    { signal, ...query }: PageOptions & { timeline?: boolean } = {},
  ): Promise<{ steps: Step[]; nextCursor: string | null }> {
    const page = await this.#transport.request<wire.StepPage>("GET", runPath(runId, "steps"), { query, signal });
    return { ...page, steps: page.steps.map(decodeRecord) };
  }

  /**
   * Reads one step by its address, with its output whatever the size.
   * @example const { output } = await client.runs.step(runId, "charge");
   */
  async step(runId: string, address: string, { signal }: CallOptions = {}): Promise<Step> {
    const options = { query: { address }, signal };
    return decodeRecord(await this.#transport.request<wire.Step>("GET", runPath(runId, "step"), options));
  }

  /** @example const { logs } = await client.runs.logs(runId, { level: "error" }); */
  async logs(
    runId: string,
    { signal, ...query }: PageOptions & { level?: wire.LogLevel; step?: string; search?: string } = {},
  ): Promise<{ logs: LogLine[]; nextCursor: string | null }> {
    const page = await this.#transport.request<wire.LogPage>("GET", runPath(runId, "logs"), { query, signal });
    return { ...page, logs: page.logs.map(decodeRecord) };
  }

  /**
   * Resolves to the output of the run, or of the run that superseded it, and waits through any outage. Throws a
   * `RunFailedError` if the run fails or is cancelled.
   * @example const { chargeId } = await client.runs.result<{ chargeId: string }>(runId);
   */
  async result<Output = unknown>(runId: string, { signal }: CallOptions = {}): Promise<Output> {
    const options = { signal, waitMs: RESULT_WAIT_MS, retry: { maxAttempts: Number.POSITIVE_INFINITY } };
    for (let id = runId; ; ) {
      const askedAt = Date.now();
      const run = decodeRecord(await this.#transport.request<wire.Run>("GET", runPath(id), options));
      if (run.status === "completed") return run.output as Output;
      if (run.supersededBy) id = run.supersededBy;
      else if (hasEnded(run.status)) throw new RunFailedError(run);
      // A server that is shutting down answers at once, so pause before asking again.
      else if (Date.now() - askedAt < 250) await pause(250, signal);
    }
  }

  /**
   * Yields every frame of a run to its end, from the beginning or from `after` a `seq`, with no gap and no repeat.
   * @example
   * for await (const frame of client.runs.subscribe(runId)) {
   *   if (frame.type === "step.completed") console.log(frame.name, frame.output);
   * }
   */
  subscribe(runId: string, options: SubscribeOptions & { after?: number } = {}): AsyncGenerator<RunFrame, void> {
    return this.#frames(runPath(runId, "subscribe"), options);
  }

  /**
   * Yields each matching run whenever it changes, from now on. It never ends by itself.
   * @example for await (const { run } of client.runs.subscribeToList({ status: "failed" })) console.error(run.error);
   */
  async *subscribeToList(
    options: RunFilter<WorkflowId<Module>> & SubscribeOptions = {},
  ): AsyncGenerator<ListFrame, void> {
    const request = { ...options, query: filterQuery(options) };
    for await (const { data } of readEvents<wire.ListFrame>(this.#transport, "/api/runs/subscribe", request)) {
      yield { ...data, run: decodeRecord(data.run) };
    }
  }

  /**
   * Yields what the run writes to `ctx.stream(name)`. Each update's `chunks` leaves out those that were withdrawn.
   * @example for await (const { chunks } of client.runs.stream<string>(runId, "answer")) console.log(chunks.join(""));
   */
  async *stream<Chunk = unknown>(
    runId: string,
    name: string,
    options: SubscribeOptions = {},
  ): AsyncGenerator<StreamUpdate<Chunk>, void> {
    const stream = new StreamChunks<Chunk>();
    for await (const frame of this.#frames(runPath(runId, "streams", name), options)) {
      if (isStreamFrame(frame)) yield stream.apply(frame);
    }
  }

  /**
   * Sends an event to one run, for its `ctx.waitForEvent`.
   * @example await client.runs.sendEvent(runId, "order.shipped", { carrier: "DHL" });
   */
  async sendEvent(runId: string, eventType: string, payload?: unknown, options?: SendOptions): Promise<void> {
    await this.#post(runPath(runId, "events"), { eventType, ...payloadFields(payload) }, options);
  }

  /**
   * Sends a signal to a run, for its `ctx.waitForSignal`.
   * @example await client.runs.signal(runId, "approve", { by: "ada" });
   */
  async signal(runId: string, name: string, payload?: unknown, options?: SendOptions): Promise<void> {
    await this.#post(runPath(runId, "signals"), { name, ...payloadFields(payload) }, options);
  }

  /**
   * Completes a wait token that `ctx.createToken` made.
   * @example await client.runs.completeToken(runId, tokenId, { approved: true });
   */
  async completeToken(runId: string, tokenId: string, payload?: unknown, options?: SendOptions): Promise<void> {
    await this.#post(runPath(runId, "tokens", tokenId), payloadFields(payload), options);
  }

  /**
   * Cancels a run, and resolves once it is stopping. Its compensations may still be running.
   * @example await client.runs.cancel(runId);
   */
  async cancel(runId: string, options?: CallOptions): Promise<Run> {
    return decodeRecord(await this.#post<wire.Run>(runPath(runId, "cancel"), {}, options));
  }

  /**
   * Starts a new run with the same input.
   * @example const again = await client.runs.retrigger(runId);
   */
  async retrigger(runId: string, options?: SendOptions): Promise<RunHandle> {
    return createRunHandle(this, await this.#post(runPath(runId, "retrigger"), {}, options));
  }

  /**
   * Starts a new run that keeps what a failed or cancelled run recorded.
   * @example const resumed = await client.runs.resume(runId, { resumeFromStep: "charge" });
   */
  async resume(runId: string, options: ResumeOptions = {}): Promise<RunHandle> {
    const { input, seedResults, signal, idempotencyKey, ...rest } = options;
    const body = {
      ...rest,
      ...toFields("input", encode(input, "The input")),
      ...toFields("seedResults", encode(seedResults, "`seedResults`")),
    };
    return createRunHandle(this, await this.#post(runPath(runId, "resume"), body, { signal, idempotencyKey }));
  }

  /**
   * Deletes a run, which must have ended.
   * @example await client.runs.delete(runId);
   */
  async delete(runId: string, { signal }: CallOptions = {}): Promise<void> {
    await this.#transport.request("DELETE", runPath(runId), { signal });
  }

  #post<T>(path: string, body: object, { signal, idempotencyKey }: SendOptions = {}): Promise<T> {
    return this.#transport.request("POST", path, { body, signal, idempotencyKey });
  }

  async *#frames(path: string, options: SubscribeOptions & { after?: number }): AsyncGenerator<RunFrame, void> {
    const lastEventId = options.after ? String(options.after) : undefined;
    for await (const { data } of readEvents<wire.RunFrame>(this.#transport, path, { ...options, lastEventId })) {
      yield decodeRecord(data);
      if (endsRun(data)) return;
    }
  }
}

export function payloadFields(payload: unknown): object {
  return toFields("payload", encode(payload, "The payload"));
}

export function createRunHandle<Output>(
  runs: Pick<Runs, "result" | "subscribe" | "cancel">,
  { created, ...record }: wire.TriggeredRun,
): RunHandle<Output> {
  const run = decodeRecord(record) as Run<unknown, Output>;
  const hasOutput = run.status === "completed" && !run.omitted?.includes("output");
  return {
    id: run.id,
    run,
    created,
    result: async (options) => (hasOutput ? (run.output as Output) : runs.result(run.id, options)),
    subscribe: (options) => runs.subscribe(run.id, options),
    cancel: (options) => runs.cancel(run.id, options),
  };
}
