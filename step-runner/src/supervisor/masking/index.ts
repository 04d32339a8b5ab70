import { isRecord, pack, setOwn, toBase64, unpack } from "@stepwell/sdk/values";
import {
  type Failure,
  type JournalEntry,
  type Report,
  summarizeError,
  type Task,
  type Workload,
} from "@stepwell/sdk/wire";
import { MASK } from "../../executor/index.ts";
import { seal, unseal } from "./sealing.ts";
import { formsOf, secretsOf } from "./secrets.ts";

/** It bounds what journals can make a process's masker remember. */
const MAX_SECRETS = 10_000;

/**
 * Hides an environment's secret variables in what people see: logs, progress and errors. What code sees is not
 * changed, so outputs and chunks pass as they are, and an error that had to be masked is also kept sealed.
 */
export class Masker {
  /** Longest first, so that a value that holds another is hidden whole. */
  #secrets: string[] = [];
  readonly #plain: Set<string>;
  readonly #errorKey: string | undefined;

  constructor(workload: Pick<Workload, "variables" | "plain" | "errorKey">) {
    const { variables, plain, errorKey } = workload;
    this.#plain = new Set(variables.flatMap(([name, value]) => (plain?.includes(name) ? formsOf(value) : [])));
    this.#errorKey = errorKey;
    this.#add(secretsOf(workload));
  }

  /** A journal entry for the body, with its error as it was thrown. */
  unmask(entry: JournalEntry): JournalEntry {
    if (entry.type !== "settle" || entry.outcome.status !== "error" || !this.#errorKey) return entry;
    const { sealed, ...outcome } = entry.outcome;
    const thrown = sealed && unseal(sealed, this.#errorKey);
    if (!thrown) return entry;
    // The variable may have been replaced since, and the body may log the error or throw it on.
    if (this.#secrets.length < MAX_SECRETS)
      this.#add(thrown.secrets.flatMap(formsOf).filter((secret) => !this.#plain.has(secret)));
    return { ...entry, outcome: { ...outcome, value: thrown.value } };
  }

  text(text: string): string {
    let masked = text;
    for (const secret of this.#secrets) masked = masked.replaceAll(secret, MASK);
    return masked;
  }

  report(report: Report, task: Task["type"] = "run"): Report {
    switch (report.type) {
      case "log":
        return { ...report, message: this.text(report.message), data: this.#packed(report.data) };
      case "progress":
        return { ...report, progress: { ...report.progress, message: this.#optional(report.progress.message) } };
      case "result":
      case "return": {
        const { outcome } = report;
        if (outcome.status === "error") return { ...report, outcome: this.#failure(outcome) };
        // The verdict of a check quotes what the body threw.
        if (task !== "check" || outcome.status !== "ok") return report;
        return { ...report, outcome: { ...outcome, value: this.#verdict(outcome.value) } };
      }
      case "broken":
        return this.#failure(report);
      default:
        return report;
    }
  }

  #add(secrets: string[]): void {
    this.#secrets = [...new Set([...this.#secrets, ...secrets])].sort((a, b) => b.length - a.length);
  }

  #secretsIn(packed: string): string[] {
    return this.#secrets.filter(
      (secret) => packed.includes(secret) || packed.includes(JSON.stringify(secret).slice(1, -1)),
    );
  }

  #failure<T extends Failure>(failure: T): T {
    const { error, value = "" } = failure;
    const secrets = this.#secretsIn(value);
    // The summary was cut to size, perhaps in the middle of a secret, so it is made again from the masked whole.
    const whole = secrets.length > 0 ? this.#unpacked(value) : undefined;
    const summary = whole instanceof Error ? summarizeError(whole) : this.#summary(error);
    const key = secrets.length > 0 ? this.#errorKey : undefined;
    return {
      ...failure,
      error: { ...summary, ...(error.step !== undefined && { step: error.step }) },
      value: secrets.length > 0 ? this.#packed(value) : failure.value,
      sealed: key && seal({ value, secrets }, key),
    };
  }

  #summary({ name, message, code, stack, cause, errors, fields }: Failure["error"]): Failure["error"] {
    return {
      name: this.text(name),
      message: this.text(message),
      code: this.#optional(code),
      stack: this.#optional(stack),
      cause: cause && this.#summary(cause),
      errors: errors?.map((member) => this.#summary(member)),
      // Masking JSON gives JSON.
      fields: fields && (this.#value(structuredClone(fields)) as typeof fields),
    };
  }

  #verdict(json: string): string {
    try {
      const verdict = JSON.parse(json);
      return JSON.stringify({ ...verdict, reason: this.#optional(verdict.reason) });
    } catch {
      return "";
    }
  }

  #unpacked(packed: string): unknown {
    try {
      return this.#value(unpack(packed));
    } catch {
      return undefined;
    }
  }

  #optional(text: string | undefined): string | undefined {
    return text === undefined ? undefined : this.text(text);
  }

  /** Replacing inside the JSON itself could cut an escape in two, or leave a date that no longer reads as one. */
  #packed(packed: string | undefined): string | undefined {
    if (packed === undefined || this.#secretsIn(packed).length === 0) return packed;
    try {
      const masked = pack(this.#value(unpack(packed)));
      // A masked number or URL becomes text, which can be the longer, and `packed` may be at its limit.
      return masked.length <= Math.max(packed.length, 4096) ? masked : pack(MASK);
    } catch {
      return pack(MASK);
    }
  }

  #value(value: unknown): unknown {
    if (typeof value === "string") return this.text(value);
    if (typeof value === "number" || typeof value === "bigint" || value instanceof URL) {
      const masked = this.text(String(value));
      return masked === String(value) ? value : masked;
    }
    if (value instanceof Uint8Array) {
      const forms = [new TextDecoder().decode(value), toBase64(value)];
      return forms.every((form) => this.text(form) === form) ? value : MASK;
    }
    if (Array.isArray(value)) return value.map((item) => this.#value(item));
    if (value instanceof Set) return new Set([...value].map((item) => this.#value(item)));
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [this.#value(key), this.#value(item)]));
    if (!isRecord(value) || value instanceof Date) return value;
    for (const key of Object.getOwnPropertyNames(value)) {
      const field = this.#value(value[key]);
      const maskedKey = value instanceof Error && key in Error.prototype ? key : this.text(key);
      if (maskedKey !== key) delete value[key];
      setOwn(value, maskedKey, field);
    }
    return value;
  }
}
