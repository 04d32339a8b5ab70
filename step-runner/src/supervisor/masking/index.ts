import { type Packed, unpack } from "@stepwell/sdk/values";
import {
  type Failure,
  type FedEntry,
  type Outcome,
  type Report,
  summarizeError,
  type Task,
  type Workload,
} from "@stepwell/sdk/wire";
import { Redaction } from "./redaction.ts";
import { seal, unseal } from "./sealing.ts";
import { credentialsIn, formsOf, secretsOf } from "./secrets.ts";

/** Bounds what journals can make a process's masker remember. */
const MAX_SECRETS = 10_000;
/** A longer output would not fit in a frame beside its sealed copy. */
const MAX_SEALED_OUTPUT_LENGTH = 2 * 1024 * 1024;

/**
 * Hides an environment's secret variables in what people see: logs, progress and errors. In errors and warnings it also
 * hides what is plainly a credential. Code sees no change: a result that was masked is also kept sealed, for the body.
 */
export class Masker {
  #variables: Redaction;
  readonly #plain: Set<string>;
  readonly #errorKey: string | undefined;

  constructor(workload: Pick<Workload, "variables" | "plain" | "errorKey">) {
    const { variables, plain, errorKey } = workload;
    this.#variables = new Redaction(secretsOf(workload));
    this.#plain = new Set(variables.flatMap(([name, value]) => (plain?.includes(name) ? formsOf(value) : [])));
    this.#errorKey = errorKey;
  }

  /** A journal entry for the body, with its result as it was before masking. */
  unmask(entry: FedEntry): FedEntry {
    if (entry.type !== "settle" || !("sealed" in entry.outcome) || !this.#errorKey) return entry;
    const { sealed, ...outcome } = entry.outcome;
    const original = sealed && unseal(sealed, this.#errorKey);
    if (!original) return entry;
    // The variable may have been replaced since, and the body may log the error or throw it on.
    const { secrets } = this.#variables;
    const former = original.secrets.filter((secret) => !secrets.includes(secret) && !this.#plain.has(secret));
    if (former.length > 0 && secrets.length < MAX_SECRETS)
      this.#variables = new Redaction([...secrets, ...former.flatMap(formsOf)]);
    return { ...entry, outcome: { ...outcome, value: original.value } };
  }

  /** For what a process prints, and for why it died. */
  text(text: string): string {
    return this.#withCredentialsOf(text).text(text);
  }

  report(report: Report, task: Task["type"] = "run"): Report {
    switch (report.type) {
      case "log": {
        const { level, message, data } = report;
        const redaction = level === "info" ? this.#variables : this.#withCredentialsOf(`${message} ${data}`);
        return { ...report, message: redaction.text(message), data: data && redaction.packed(data) };
      }
      case "progress": {
        const { message } = report.progress;
        return { ...report, progress: { ...report.progress, message: message && this.#variables.text(message) } };
      }
      case "result":
      case "return":
        return { ...report, outcome: this.#outcome(report.outcome, task) };
      case "broken":
        return this.#failure(report);
      default:
        return report;
    }
  }

  #withCredentialsOf(text: string): Redaction {
    const found = credentialsIn(text).filter((credential) => !this.#plain.has(credential));
    return found.length === 0 ? this.#variables : new Redaction([...this.#variables.secrets, ...found]);
  }

  #outcome(outcome: Outcome, task: Task["type"]): Outcome {
    if (outcome.status === "error") return this.#failure(outcome);
    if (outcome.status !== "ok") return outcome;
    const { status, value } = outcome;
    // The verdict of a check quotes what the body threw.
    if (task === "check") return { status, value: this.#verdict(value) };
    // An output is the tenant's data, but for the errors in it, as in the result of `Promise.allSettled`.
    const metaAt = value.length <= MAX_SEALED_OUTPUT_LENGTH ? value.indexOf("\n") : -1;
    if (!this.#errorKey || metaAt < 0 || !value.includes('["Error"', metaAt)) return { status, value };
    const redaction = this.#withCredentialsOf(value);
    const masked = redaction.packed(value, (output) => redaction.errorsIn(output));
    return { status, value: masked, sealed: this.#sealIfChanged(value, masked) };
  }

  #failure<T extends Failure>(failure: T): T {
    const { error, value } = failure;
    const redaction = this.#withCredentialsOf(value ?? JSON.stringify(error));
    const masked = value && redaction.packed(value);
    // The summary was cut to size, perhaps in the middle of a secret, so it is made again from the masked whole.
    const whole = masked && masked !== value ? unpack(masked) : undefined;
    const summary = whole instanceof Error ? summarizeError(whole) : redaction.summary(error);
    return {
      ...failure,
      error: { ...summary, ...(error.step !== undefined && { step: error.step }) },
      value: masked,
      sealed: value && this.#sealIfChanged(value, masked),
    };
  }

  #sealIfChanged(value: Packed, masked: Packed | undefined): string | undefined {
    if (masked === value || !this.#errorKey) return undefined;
    return seal({ value, secrets: this.#variables.foundIn(value) }, this.#errorKey);
  }

  #verdict(json: string): string {
    try {
      const verdict = JSON.parse(json);
      return JSON.stringify({ ...verdict, reason: verdict.reason && this.text(verdict.reason) });
    } catch {
      return "";
    }
  }
}
