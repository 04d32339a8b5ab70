import { type Duration, encode, toFields } from "../protocol/values/index.ts";
import type * as wire from "../protocol/wire/index.ts";
import { type EventStreamOptions, readEvents, type ServerEvent } from "./event-stream.ts";
import { decodeRecord, type PublishedEvent } from "./records.ts";
import { createRunHandle, payloadFields, type RunHandle, Runs, type SendOptions } from "./runs.ts";
import { type CallOptions, type ClientOptions, type RequestOptions, Transport } from "./transport.ts";
import type { AnyWorkflows, TriggerArguments, WorkflowId, WorkflowInput, WorkflowOutput } from "./workflow-types.ts";

/**
 * `triggerAndWait` waits this long in the trigger request itself. After that it calls `result()`, which outlasts
 * outages.
 */
const TRIGGER_WAIT_MS = 2_000;

export interface RunOptions {
  /** Default: the current version. */
  workflowVersion?: string;
  runId?: string;
  /** A repeated key returns the run that the key first started, for the same workflow. */
  idempotencyKey?: string;
  /** Replaces the key that the workflow's `concurrency.key` would compute. */
  concurrencyKey?: string;
  labels?: Record<string, string>;
  tags?: string[];
  /** The workflow reads it, frozen, as `ctx.context`. */
  context?: Record<string, unknown>;
  delay?: Duration;
  priority?: number;
}

export interface TriggerOptions extends RunOptions, CallOptions {}

export type BatchItem<Module> = {
  [Id in WorkflowId<Module>]: RunOptions & { workflowId: Id } & (undefined extends WorkflowInput<Module, Id>
      ? { input?: WorkflowInput<Module, Id> }
      : { input: WorkflowInput<Module, Id> });
}[WorkflowId<Module>];

export type BatchHandles<Module, Items extends ReadonlyArray<{ workflowId: string }>> = {
  -readonly [Index in keyof Items]: RunHandle<WorkflowOutput<Module, Items[Index]["workflowId"]>>;
};

/** What an access token may do. Its limits all apply together. */
export interface TokenScope<Id extends string = string> {
  runs?: string[];
  workflows?: Id[];
  labels?: Record<string, string>;
  can: Array<"read" | "trigger" | "signal" | "cancel">;
  /** Default one hour; 24 at most. */
  ttl?: Duration;
}

export class Client<Module = AnyWorkflows> {
  readonly runs: Runs<Module>;
  readonly #transport: Transport;

  constructor(options: ClientOptions) {
    this.#transport = new Transport(options);
    this.runs = new Runs(this.#transport);
  }

  /**
   * Starts a run, and resolves to its handle once the run is durable.
   * @example const handle = await client.trigger("process-order", { orderId }, { idempotencyKey: orderId });
   */
  trigger<Id extends WorkflowId<Module>>(
    workflowId: Id,
    ...[input, options]: TriggerArguments<WorkflowInput<Module, Id>, TriggerOptions>
  ): Promise<RunHandle<WorkflowOutput<Module, Id>>> {
    return this.#trigger(workflowId, input, options);
  }

  /**
   * Starts a run, and resolves to its output. Aborting stops the wait, not the run.
   * @example const output = await client.triggerAndWait("process-order", { orderId });
   */
  async triggerAndWait<Id extends WorkflowId<Module>>(
    workflowId: Id,
    ...[input, options]: TriggerArguments<WorkflowInput<Module, Id>, TriggerOptions>
  ): Promise<WorkflowOutput<Module, Id>> {
    const handle = await this.#trigger<WorkflowOutput<Module, Id>>(workflowId, input, options, TRIGGER_WAIT_MS);
    return handle.result(options);
  }

  /**
   * Starts up to 1,000 runs, and resolves to their handles in the same order. All are validated before any starts.
   * @example
   * const [order, contacts] = await client.batchTrigger([
   *   { workflowId: "process-order", input: { orderId } },
   *   { workflowId: "import-contacts", input: { csv } },
   * ]);
   */
  async batchTrigger<const Items extends ReadonlyArray<BatchItem<Module>>>(
    items: Items,
    options: SendOptions = {},
  ): Promise<BatchHandles<Module, Items>> {
    const body = { runs: items.map(triggerBody) };
    const { runs } = await this.request<{ runs: wire.TriggeredRun[] }>("POST", "/api/runs/batch", { ...options, body });
    return runs.map((run) => createRunHandle(this.runs, run)) as BatchHandles<Module, Items>;
  }

  /**
   * Sends an event to the environment, which starts runs and wakes waits. A repeated `id` does nothing.
   * @example await client.sendEvent("order.shipped", { order: { id: orderId } }, { id: `shipped-${orderId}` });
   */
  async sendEvent(
    eventType: string,
    payload?: unknown,
    { id, signal }: CallOptions & { id?: string } = {},
  ): Promise<PublishedEvent> {
    const body = { eventType, id, ...payloadFields(payload) };
    return decodeRecord(await this.request<wire.PublishedEvent>("POST", "/api/events", { body, signal }));
  }

  /**
   * Makes an access token: a limited credential that a browser may hold.
   * @example const { token } = await client.createToken({ runs: [runId], can: ["read"], ttl: "15m" });
   */
  createToken(scope: TokenScope<WorkflowId<Module>>, { signal }: CallOptions = {}): Promise<{ token: string }> {
    return this.request("POST", "/api/tokens", { body: scope, signal });
  }

  /**
   * Calls any route of the HTTP API, with the client's credential, retries and errors. Values are not decoded.
   * @example const { version } = await client.request<{ version: string | null }>("GET", "/api/workflows");
   */
  request<T = unknown>(method: string, path: string, options?: RequestOptions): Promise<T> {
    return this.#transport.request(method, path, options);
  }

  /**
   * Reads any feed of the HTTP API. It reconnects until the reader stops or the server has no more events.
   * @example for await (const { id, data } of client.events("/api/runs/subscribe")) console.log(id, data);
   */
  events<T = unknown>(path: string, options?: EventStreamOptions): AsyncGenerator<ServerEvent<T>, void> {
    return readEvents(this.#transport, path, options);
  }

  async #trigger<Output>(
    workflowId: string,
    input: unknown,
    { signal, ...options }: TriggerOptions = {},
    waitMs?: number,
  ): Promise<RunHandle<Output>> {
    const body = triggerBody({ ...options, workflowId, input });
    const idempotencyKey = (options.idempotencyKey ?? options.runId) ? null : undefined;
    const run = await this.request<wire.TriggeredRun>("POST", "/api/runs", { body, signal, idempotencyKey, waitMs });
    return createRunHandle(this.runs, run);
  }
}

export function triggerBody(trigger: RunOptions & { workflowId: string; input?: unknown }): wire.TriggerBody {
  const { input, context, ...rest } = trigger;
  return {
    ...rest,
    ...toFields("input", encode(input, "The input")),
    ...toFields("context", encode(context, "The context")),
  };
}

/**
 * Makes a client of the HTTP API. `Module` is the type of the entry file, and types the workflows' ids and values.
 * @example
 * import type * as workflows from "./workflows.ts";
 *
 * const client = createClient<typeof workflows>(); // Reads STEPWELL_URL and STEPWELL_KEY.
 * const output = await client.triggerAndWait("process-order", { orderId: "o-1" });
 */
export function createClient<Module = AnyWorkflows>(options: ClientOptions = {}): Client<Module> {
  return new Client(options);
}

/** A client of any workflows, for code that does not name them. */
export type AnyClient = Pick<Client, "request" | "events"> & { runs: Omit<Runs, "list" | "subscribeToList"> };

/** Drops a client's workflow types. At run time it is the same client. */
export function untyped(client: AnyClient): Client {
  return client as Client;
}
