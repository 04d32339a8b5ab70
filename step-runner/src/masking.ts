import { isRecord, pack, setOwn, toBase64, unpack } from "@stepwell/sdk/values";
import type { Failure, Report } from "@stepwell/sdk/wire";

/** Shorter than anything it replaces, so that no text grows past its limit. */
const MASK = "***";
/** Masking `1` or `on` would make logs unreadable, and hide nothing. */
const MIN_LENGTH = 4;
const PLAIN_WORDS = new Set(["true", "false", "null"]);

/** Hides the values of an environment's variables in logs and errors. Outputs are the tenant's data, and are kept. */
export class Masker {
  /** Longest first, so that a value that holds another is hidden whole. */
  readonly #secrets: string[];

  constructor(variables: ReadonlyArray<readonly [string, string]>) {
    const values = variables.map(([, value]) => value).filter(isWorthHiding);
    this.#secrets = [...new Set(values.flatMap(formsOf))].sort((a, b) => b.length - a.length);
  }

  text(text: string): string {
    let masked = text;
    for (const secret of this.#secrets) masked = masked.replaceAll(secret, MASK);
    return masked;
  }

  report(report: Report): Report {
    if (this.#secrets.length === 0) return report;
    switch (report.type) {
      case "log":
        return { ...report, message: this.text(report.message), data: this.#packed(report.data) };
      case "progress":
        return { ...report, progress: { ...report.progress, message: this.#optional(report.progress.message) } };
      case "result":
      case "return":
        return report.outcome.status === "error" ? { ...report, outcome: this.#failure(report.outcome) } : report;
      case "broken":
        return this.#failure(report);
      default:
        return report;
    }
  }

  #failure<T extends Failure>(failure: T): T {
    const { name, message, code, stack } = failure.error;
    const masked = {
      name: this.text(name),
      message: this.text(message),
      code: this.#optional(code),
      stack: this.#optional(stack),
    };
    return { ...failure, error: { ...failure.error, ...masked }, value: this.#packed(failure.value) };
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

function isWorthHiding(text: string): boolean {
  return text.trim().length >= MIN_LENGTH && !PLAIN_WORDS.has(text);
}

/** The ways in which a value commonly reaches a log: whole or line by line, quoted, in a URL or in a header. */
function formsOf(value: string): string[] {
  const lines = value.split(/[\r\n]+/).map((line) => line.trim());
  const password = URL.canParse(value) ? new URL(value).password : "";
  return [value, ...lines, password].filter(isWorthHiding).flatMap((part) => {
    const bytes = Buffer.from(part);
    return [
      part,
      JSON.stringify(part).slice(1, -1),
      // Through bytes, because `encodeURIComponent` throws on half a character.
      encodeURIComponent(bytes.toString()),
      bytes.toString("base64").replace(/=+$/, ""),
    ];
  });
}
