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
import { formsOf, secretsOf } from "./secrets.ts";

/** It bounds what journals can make a process's masker remember. */
const MAX_SECRETS = 10_000;

/**
 * Hides an environment's secret variables in what people see: logs, progress and errors. What code sees is not
 * changed, so outputs, chunks and the error that the body gets are passed on as they are.
 */
export class Masker {
  /** Longest first, so that a value that holds another is hidden whole. */
  #secrets: string[] = [];
  readonly #plain: Set<string>;
  /** An older server shows the body's copy of an error to anyone who may read the run. */
  readonly #serverShowsValues: boolean;

  constructor(workload: Pick<Workload, "variables" | "plain">) {
    const { variables, plain } = workload;
    this.#plain = new Set(variables.flatMap(([name, value]) => (plain?.includes(name) ? formsOf(value) : [])));
    this.#serverShowsValues = plain === undefined;
    this.#add(secretsOf(workload));
  }

  /** A replayed error may hold a secret that has been replaced since, and the body may log it or throw it on. */
  learn(entries: readonly JournalEntry[]): void {
    for (const entry of entries) {
      const secrets = entry.type === "settle" && entry.outcome.status === "error" ? entry.outcome.secrets : undefined;
      if (secrets && this.#secrets.length < MAX_SECRETS)
        this.#add(secrets.flatMap(formsOf).filter((secret) => !this.#plain.has(secret)));
    }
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

  #failure<T extends Failure>(failure: T): T {
    const { error, value = "" } = failure;
    const secrets = this.#secrets.filter((secret) => value.includes(JSON.stringify(secret).slice(1, -1)));
    // The summary was cut to size, perhaps in the middle of a secret, so it is made again from the masked whole.
    const whole = secrets.length > 0 ? this.#unpacked(value) : undefined;
    const summary = whole instanceof Error ? summarizeError(whole) : this.#summary(error);
    const masked = { ...failure, error: { ...summary, ...(error.step !== undefined && { step: error.step }) } };
    if (this.#serverShowsValues) return { ...masked, value: this.#packed(failure.value), secrets: undefined };
    return { ...masked, secrets: secrets.length > 0 ? secrets : undefined };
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
    if (packed === undefined || !this.#secrets.some((secret) => packed.includes(secret))) return packed;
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
