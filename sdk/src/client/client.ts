import { type Duration, encode, toFields } from "../protocol/values/index.ts";
import type * as wire from "../protocol/wire/index.ts";
import { type EventStreamOptions, readEvents, type ServerEvent } from "./event-stream.ts";
import { decodeRecord, type PublishedEvent } from "./records.ts";
import { createRunHandle, payloadFields, type RunHandle, Runs, type SendOptions } from "./runs.ts";
import { type CallOptions, type ClientOptions, type RequestOptions, Transport } from "./transport.ts";
import type { AnyWorkflows, TriggerArguments, WorkflowId, WorkflowInput, WorkflowOutput } from "./workflow-types.ts";

/** A quick run costs `triggerAndWait` one request. A slow one moves on to `result()`, which outlasts any outage. */
const TRIGGER_WAIT_MS = 2_000;

export interface RunOptions {
  /** Default: the current version. */
  workflowVersion?: string;
  runId?: string;
  /** A key that this workflow has seen gives the run that it started. */
  idempotencyKey?: string;
  /** Replaces the workflow's own key. */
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

/** What a token may do. Its limits all apply together. */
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

  /** Resolves once the run is durable. */
  trigger<Id extends WorkflowId<Module>>(
    workflowId: Id,
    ...[input, options]: TriggerArguments<WorkflowInput<Module, Id>, TriggerOptions>
  ): Promise<RunHandle<WorkflowOutput<Module, Id>>> {
    return this.#trigger(workflowId, input, options);
  }

  /** Resolves to the run's output. Aborting stops the wait, not the run. */
  async triggerAndWait<Id extends WorkflowId<Module>>(
    workflowId: Id,
    ...[input, options]: TriggerArguments<WorkflowInput<Module, Id>, TriggerOptions>
  ): Promise<WorkflowOutput<Module, Id>> {
    const handle = await this.#trigger<WorkflowOutput<Module, Id>>(workflowId, input, options, TRIGGER_WAIT_MS);
    return handle.result(options);
  }

  /** Up to 1,000 runs, with their handles in the same order. All are validated before any starts. */
  async batchTrigger<const Items extends ReadonlyArray<BatchItem<Module>>>(
    items: Items,
    options: SendOptions = {},
  ): Promise<BatchHandles<Module, Items>> {
    const body = { runs: items.map(triggerBody) };
    const { runs } = await this.request<{ runs: wire.TriggeredRun[] }>("POST", "/api/runs/batch", { ...options, body });
    return runs.map((run) => createRunHandle(this.runs, run)) as BatchHandles<Module, Items>;
  }

  /** Sends an event to the environment, which starts runs and wakes waits. A repeated `id` does nothing. */
  async sendEvent(
    eventType: string,
    payload?: unknown,
    { id, signal }: CallOptions & { id?: string } = {},
  ): Promise<PublishedEvent> {
    const body = { eventType, id, ...payloadFields(payload) };
    return decodeRecord(await this.request<wire.PublishedEvent>("POST", "/api/events", { body, signal }));
  }

  /** Makes a credential that a browser may hold. */
  createToken(scope: TokenScope<WorkflowId<Module>>, { signal }: CallOptions = {}): Promise<{ token: string }> {
    return this.request("POST", "/api/tokens", { body: scope, signal });
  }

  /** Any route of the HTTP API, with the client's credential, retries and errors. Values stay as the wire has them. */
  request<T = unknown>(method: string, path: string, options?: RequestOptions): Promise<T> {
    return this.#transport.request(method, path, options);
  }

  /** Any feed of the HTTP API. It reconnects until the reader leaves or the server has no more. */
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
    return createRunHandle(
      this.runs,
      await this.request("POST", "/api/runs", { body, signal, idempotencyKey, waitMs }),
    );
  }
}

export function triggerBody({
  input,
  context,
  ...rest
}: RunOptions & { workflowId: string; input?: unknown }): wire.TriggerBody {
  return {
    ...rest,
    ...toFields("input", encode(input, "The input")),
    ...toFields("context", encode(context, "The context")),
  };
}

/** `Module` is the type of the entry file: `createClient<typeof import("./workflows")>()`. */
export function createClient<Module = AnyWorkflows>(options: ClientOptions = {}): Client<Module> {
  return new Client(options);
}

/** A client of any workflows, for code that does not name them. */
export type AnyClient = Pick<Client, "request" | "events"> & { runs: Omit<Runs, "list" | "subscribeToList"> };

/** Forgets a client's workflows. The types are all that differs. */
export function untyped(client: AnyClient): Client {
  return client as Client;
}
