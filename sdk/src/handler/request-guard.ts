import { triggerBody } from "../client/client.ts";
import { hasCode } from "../client/errors.ts";
import { filterQuery, listOf } from "../client/filter.ts";
import type { Client, Query, RunFilter } from "../client/index.ts";
import { decodeRecord } from "../client/records.ts";
import { runPath } from "../client/runs.ts";
import type * as wire from "../protocol/wire/index.ts";
import type { RunOperation, Trigger } from "./auth.ts";
import type { AuthAdapter, FilterUse, ListFilter, TriggerRequest } from "./auth-adapter.ts";
import { noSuchRun, refusal } from "./responses.ts";
import { allowsNothing, isInScope, mayStart, scopedKey } from "./scope.ts";

export interface Caller {
  /** Absent when the handler has no `auth`. */
  adapter: AuthAdapter | undefined;
  /** What `authenticate` gave. */
  identity: unknown;
  /** The request's `Idempotency-Key`. */
  requestKey: string | undefined;
  signal: AbortSignal;
}

/** Applies the app's auth hooks to a request's platform calls. Every dialect uses it, so none can skip a hook. */
export class RequestGuard {
  readonly signal: AbortSignal;
  /** `event.context` as the middleware left it, for any run that this request triggers. */
  context: Record<string, unknown> = {};
  readonly #client: Client;
  readonly #caller: Caller;
  #scope: Promise<RunFilter> | undefined;

  constructor(client: Client, caller: Caller) {
    this.#client = client;
    this.#caller = caller;
    this.signal = caller.signal;
  }

  /** The filter that matches every run that the caller may reach. */
  scope(): Promise<RunFilter> {
    this.#scope ??= this.narrow({}, "scope");
    return this.#scope;
  }

  async narrow(filter: ListFilter, use: FilterUse): Promise<ListFilter> {
    const { adapter, identity } = this.#caller;
    return adapter ? adapter.narrow(identity, filter, use) : filter;
  }

  /** The run, if the caller may do `operation` to it. */
  async run(runId: string, operation: RunOperation): Promise<wire.Run> {
    const run = await this.#client.request<wire.Run>("GET", runPath(runId), { signal: this.signal }).catch((error) => {
      if (!hasCode(error, "not_found")) throw error;
    });
    if (run) return this.authorize(run, operation);
    // With no `scopeRuns`, `onRunAccess` refuses other users' runs. A missing run must get the same response, or the
    // response would reveal which runs exist.
    if (!this.#caller.adapter?.isScoped) {
      await this.#checkRun(blankRun(runId), operation).catch((error: unknown) => {
        if (error instanceof Response) throw error;
      });
    }
    throw noSuchRun();
  }

  async authorize(run: wire.Run, operation: RunOperation): Promise<wire.Run> {
    if (!isInScope(run, await this.scope())) throw noSuchRun();
    await this.#checkRun(run, operation);
    return run;
  }

  async allows(run: wire.Run, operation: RunOperation): Promise<boolean> {
    try {
      await this.authorize(run, operation);
      return true;
    } catch (error) {
      if (error instanceof Response || hasCode(error, "not_found")) return false;
      throw error;
    }
  }

  /** Whether a list or its feed may show the run. */
  async shows(run: wire.Run): Promise<boolean> {
    return this.#caller.adapter?.isScoped ? isInScope(run, await this.scope()) : this.allows(run, "read");
  }

  async list(filter: RunFilter, page: Query): Promise<wire.RunPage> {
    return this.page(await this.narrow(filter, "list"), page);
  }

  /** One page of a filter that `narrow()` has given. */
  async page(narrowed: RunFilter, page: Query): Promise<wire.RunPage> {
    if (allowsNothing(narrowed)) return { runs: [], nextCursor: null };
    const query = { ...filterQuery(narrowed), ...page };
    const found = await this.#client.request<wire.RunPage>("GET", "/api/runs", { query, signal: this.signal });
    const shown = await Promise.all(found.runs.map((run) => this.shows(run)));
    return { ...found, runs: found.runs.filter((_, index) => shown[index]) };
  }

  /** Applies the scope and `onTrigger` to a trigger, and returns the trigger to start. */
  async approve(request: TriggerRequest): Promise<Trigger> {
    const { adapter, identity, requestKey } = this.#caller;
    const scope = await this.scope();
    if (!mayStart(request.workflowId, scope)) {
      throw refusal("forbidden", `You may not start the workflow "${request.workflowId}".`);
    }
    const { extra, ...fields } = request;
    const asked = { ...fields, idempotencyKey: request.idempotencyKey ?? (request.runId ? undefined : requestKey) };
    const trigger: Trigger = {
      ...asked,
      labels: { ...request.labels, ...scope.labels },
      tags: [...listOf(scope.tag)],
      context: this.context,
    };
    await adapter?.checkTrigger(identity, trigger, request);
    // Only the caller's keys are scoped. A key that a hook chose may be shared on purpose.
    for (const field of ["idempotencyKey", "concurrencyKey"] as const) {
      const key = asked[field];
      if (adapter && key !== undefined && trigger[field] === key)
        trigger[field] = await this.#scopedKey(key, trigger.labels);
    }
    return trigger;
  }

  async start(trigger: Trigger): Promise<wire.TriggeredRun> {
    const idempotencyKey = (trigger.idempotencyKey ?? trigger.runId) ? null : undefined;
    const options = { body: triggerBody(trigger), idempotencyKey, signal: this.signal };
    const run = await this.#client.request<wire.TriggeredRun>("POST", "/api/runs", options);
    if (run.created || (await this.allows(run, "read"))) return run;
    throw refusal("conflict", "This id or key is in use. Choose another.");
  }

  /** Starts a new run from an ended one. The caller must also be allowed to trigger the workflow. */
  async restart(run: wire.Run, operation: "retrigger" | "resume"): Promise<wire.TriggeredRun> {
    const { workflowId, labels, input } = decodeRecord(structuredClone(run));
    await this.approve({ workflowId, labels, input });
    return this.post(run, [operation], {});
  }

  /** Acts on a run that `run()` has given. */
  async post<T>(run: wire.Run, route: string[], body: object): Promise<T> {
    const { requestKey } = this.#caller;
    const idempotencyKey = requestKey && (await this.#scopedKey(requestKey, run.labels));
    return this.#client.request<T>("POST", runPath(run.id, ...route), { body, idempotencyKey, signal: this.signal });
  }

  /** Reads more of a run that `run()` has given. */
  get<T>(run: wire.Run, route: string[], query: Query): Promise<T> {
    return this.#client.request<T>("GET", runPath(run.id, ...route), { query, signal: this.signal });
  }

  async delete(run: wire.Run): Promise<void> {
    await this.#client.runs.delete(run.id, { signal: this.signal });
  }

  async #checkRun(run: wire.Run, operation: RunOperation): Promise<void> {
    const { adapter, identity } = this.#caller;
    await adapter?.checkRun(identity, run, operation);
  }

  async #scopedKey(key: string, labels: Record<string, string>): Promise<string> {
    const scoped = (await this.scope()).labels ?? {};
    return scopedKey(key, Object.keys(scoped).length > 0 ? scoped : labels);
  }
}

function blankRun(id: string): wire.Run {
  return {
    id,
    workflowId: "",
    workflowVersion: "",
    status: "cancelled",
    error: null,
    progress: null,
    labels: {},
    tags: [],
    waitingOn: null,
    createdAt: 0,
    startedAt: null,
    completedAt: null,
    source: { type: "api" },
    steps: { started: 0, completed: 0 },
  };
}
