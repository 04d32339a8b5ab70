import type { IndexUpdate } from "@stepwell/orchestrator";
import { backoffMs, hasEnded, type Run, type Scope } from "@stepwell/sdk/wire";
import type { Dependencies } from "../dependencies.ts";
import { causeOf } from "../http/errors.ts";
import type { ExportSettings } from "./settings.ts";
import { attributesOf, runSpan, type Span, stepSpan } from "./spans.ts";

/** While the collector is down, runs past this many go without a trace. */
const MAX_QUEUED_RUNS = 10_000;
const SPANS_PER_REQUEST = 512;
const MAX_RETRIES = 3;
const RETRY_BACKOFF = { initialMs: 1_000, factor: 4, maxDelayMs: 15_000 };

/** The statuses that OTLP says to retry. */
const RETRYABLE = [429, 502, 503, 504];

/** Sends each ended run to an OTLP/HTTP collector as one trace. It is best effort, and never holds up a run. */
export class TraceExporter {
  readonly #deps: Pick<Dependencies, "engine" | "log" | "defer">;
  readonly #settings: ExportSettings;
  readonly #queue: Array<{ scope: Scope; run: Run }> = [];
  #draining: Promise<void> | undefined;
  #dropped = 0;
  #closed = false;

  constructor(deps: Pick<Dependencies, "engine" | "log" | "defer">, settings: ExportSettings) {
    this.#deps = deps;
    this.#settings = settings;
  }

  observe(updates: readonly IndexUpdate[]): void {
    for (const { scope, run, deleted } of updates) {
      // An update for a resume or a deletion concerns a run whose trace was sent already.
      if (deleted || run.resumedAs || !hasEnded(run.status)) continue;
      if (this.#queue.length >= MAX_QUEUED_RUNS) this.#dropped++;
      else this.#queue.push({ scope, run: { ...run, input: undefined, output: undefined } });
    }
    if (this.#draining || this.#closed || this.#queue.length === 0) return;
    this.#draining = this.#drain();
    this.#deps.defer(this.#draining);
  }

  /** Waits up to two seconds for the queued traces to be sent. */
  async close(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise((resolve) => {
      timer = setTimeout(resolve, 2_000);
    });
    await Promise.race([this.#draining, timeout]);
    clearTimeout(timer);
    this.#closed = true;
  }

  async #drain(): Promise<void> {
    const spans: Span[] = [];
    for (let next = this.#queue.shift(); next && !this.#closed; next = this.#queue.shift()) {
      const { scope, run } = next;
      spans.push(runSpan(scope, run));
      for (let cursor: string | undefined, more = true; more; more = cursor !== undefined) {
        const request = { timeline: true, cursor, limit: SPANS_PER_REQUEST };
        // A run that was deleted at once, or is out of reach, still gets its root span.
        const page = await this.#deps.engine.steps({ scope, runId: run.id }, request).catch(() => undefined);
        for (const step of page?.steps ?? []) spans.push(stepSpan(scope, run, step));
        cursor = page?.nextCursor ?? undefined;
        if (spans.length >= SPANS_PER_REQUEST) await this.#send(spans.splice(0));
      }
      if (this.#queue.length === 0 && spans.length > 0) await this.#send(spans.splice(0));
    }
    this.#draining = undefined;
  }

  async #send(spans: Span[]): Promise<void> {
    const resource = { attributes: attributesOf(this.#settings.resource) };
    const json = JSON.stringify({
      resourceSpans: [{ resource, scopeSpans: [{ scope: { name: "stepwell" }, spans }] }],
    });
    let failure = await this.#post(json);
    for (let retry = 1; retry <= MAX_RETRIES && failure?.retryable && !this.#closed; retry++) {
      await new Promise((resolve) => setTimeout(resolve, backoffMs(RETRY_BACKOFF, retry)));
      failure = await this.#post(json);
    }
    if (!failure && this.#dropped === 0) return;
    const lost = { spans: failure ? spans.length : 0, runs: this.#dropped, error: failure?.reason };
    this.#deps.log("warn", "Some traces could not be exported.", lost);
    this.#dropped = 0;
  }

  async #post(json: string): Promise<{ reason: string; retryable: boolean } | undefined> {
    const { url, headers, timeoutMs, gzip } = this.#settings;
    try {
      const compressed = gzip && new Blob([json]).stream().pipeThrough(new CompressionStream("gzip"));
      const response = await fetch(url, {
        method: "POST",
        headers: { ...headers, "content-type": "application/json", ...(gzip && { "content-encoding": "gzip" }) },
        body: compressed ? await new Response(compressed).arrayBuffer() : json,
        signal: AbortSignal.timeout(timeoutMs),
      });
      await response.body?.cancel();
      if (response.ok) return undefined;
      return { reason: `The collector answered ${response.status}.`, retryable: RETRYABLE.includes(response.status) };
    } catch (error) {
      return { reason: causeOf(error), retryable: true };
    }
  }
}
