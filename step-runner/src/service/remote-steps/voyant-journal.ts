import { limits, pack } from "@stepwell/sdk/values";
import type {
  JournalEntry,
  OperationSpec,
  Outcome,
  Report,
  StepRequest,
  WaitpointResolution,
} from "@stepwell/sdk/wire";
import { addressIn, nameOf } from "@stepwell/sdk/wire";
import { failureOf, type RecordedResult, type ResultSource, StepResultSource } from "./plain-request.ts";

/**
 * Answers a body from Voyant's journal. Voyant knows a step by its name alone. It knows a wait by its kind, its name
 * and a number, which counts the body's sleeps, waits, tokens and children in the order that it asks for them.
 */
export class VoyantJournal implements ResultSource {
  readonly answersEveryOperation = true;
  readonly #steps: StepResultSource;
  readonly #waitpoints = new Map<string, RecordedResult>();
  /** The numbers that resolved waits have. */
  readonly #taken = new Set<number>();
  #counter = 0;
  #seq = 0;
  #answered = 0;

  constructor({ journal, stepId }: StepRequest) {
    this.#steps = new StepResultSource(journal?.stepResults ?? {}, stepId);
    for (const [id, resolution] of Object.entries(journal?.waitpointsResolved ?? {})) {
      this.#waitpoints.set(id, { outcome: outcomeOf(resolution), at: resolution.resolvedAt });
      const [, number] = /^(?:(?:sleep|(?:event|signal|invoke):.*):|token:tok_)(\d+)$/s.exec(id) ?? [];
      if (number) this.#taken.add(Number(number));
    }
  }

  get keys(): string[] {
    return this.#steps.keys;
  }

  get earliest(): number {
    return [...this.#waitpoints.values()].reduce((min, { at = min }) => Math.min(min, at), this.#steps.earliest);
  }

  answer(report: Report, now: number): JournalEntry[] | undefined {
    // The start of the step that was asked for is the only one that is not remote.
    if (report.type !== "start" || ("attempt" in report.spec && !report.spec.remote)) return undefined;
    const { key, spec } = report;
    const match = spec.kind === "event" ? spec.match : undefined;
    const start = { type: "start", seq: ++this.#seq, at: now, key, kind: spec.kind, remote: true, match } as const;
    // A loop that repeats a step's name would be answered for ever.
    const result = ++this.#answered <= limits.stepsPerRun ? this.#resultOf(key, spec) : undefined;
    if (!result) return [start];
    return [start, { type: "settle", seq: ++this.#seq, at: result.at ?? now, key, outcome: result.outcome }];
  }

  #resultOf(key: string, spec: OperationSpec): RecordedResult | undefined {
    const name = nameOf(addressIn(key));
    // A wait whose schema refused Voyant's payload goes on under a new key, of which Voyant knows nothing.
    if ("continues" in spec && spec.continues !== undefined) return undefined;
    switch (spec.kind) {
      case "step":
        return this.#steps.resultOf(addressIn(key)) ?? this.#steps.resultOf(name);
      case "compensation":
        return undefined;
      case "sleep":
        return this.#waitpoints.get(`sleep:${++this.#counter}`);
      case "child":
        return this.#waitpoints.get(`invoke:${spec.workflowId}:${++this.#counter}`);
      case "token":
        return this.#token(name);
      default:
        return this.#message(`${spec.kind}:${spec.name}`);
    }
  }

  /** In Voyant a `for await` over a wait takes one number for the loop, and one for each turn. */
  #message(prefix: string): RecordedResult | undefined {
    const number = ++this.#counter;
    const result = this.#waitpoints.get(`${prefix}:${number}`) ?? this.#waitpoints.get(`${prefix}:iter:${number}`);
    if (result || !this.#waitpoints.has(`${prefix}:iter:${number + 1}`)) return result;
    return this.#waitpoints.get(`${prefix}:iter:${++this.#counter}`);
  }

  /** A token with an id of the author's takes no number. While it is open, that shows in another wait having it. */
  #token(name: string): RecordedResult | undefined {
    const number = this.#counter + 1;
    const numbered = this.#waitpoints.get(`token:tok_${number}`);
    const named = numbered ? undefined : this.#waitpoints.get(`token:${name}`);
    if (numbered || !(named || this.#taken.has(number))) this.#counter = number;
    return numbered ?? named;
  }
}

function outcomeOf({ kind, payload, error }: WaitpointResolution): Outcome {
  if (kind === "RUN") return error ? failureOf(error) : { status: "ok", value: pack(payload, "A child's output") };
  // Voyant writes a timeout as no payload, and gives the body `null` for both. So does a timeout here.
  const endsLoop = Object(payload).__voyantStreamEnd === true;
  if (payload === undefined || payload === null || endsLoop) return { status: "timeout" };
  return { status: "ok", value: pack(payload, "A wait's payload") };
}
