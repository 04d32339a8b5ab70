import { isRecord, type Packed, pack, setOwn, toBase64, unpack } from "@stepwell/sdk/values";
import type { RunError } from "@stepwell/sdk/wire";
import { MASK } from "../../executor/index.ts";

/** Replaces a list of secrets in texts, values and errors. */
export class Redaction {
  /** Longest first, so that a secret that holds another is hidden whole. */
  readonly secrets: readonly string[];

  constructor(secrets: Iterable<string>) {
    this.secrets = [...new Set(secrets)].sort((a, b) => b.length - a.length);
  }

  /** The secrets that stand in a packed value. */
  foundIn(packed: Packed): string[] {
    return this.secrets.filter(
      (secret) => packed.includes(secret) || packed.includes(JSON.stringify(secret).slice(1, -1)),
    );
  }

  text(text: string): string {
    let masked = text;
    for (const secret of this.secrets) masked = masked.replaceAll(secret, MASK);
    return masked;
  }

  summary({ name, message, code, stack, cause, errors, fields }: RunError): RunError {
    return {
      name: this.text(name),
      message: this.text(message),
      code: code && this.text(code),
      stack: stack && this.text(stack),
      cause: cause && this.summary(cause),
      errors: errors?.map((member) => this.summary(member)),
      // Masking JSON gives JSON.
      fields: fields && (this.value(structuredClone(fields)) as typeof fields),
    };
  }

  /** Replacing inside the JSON itself could cut an escape in two, or leave a date that no longer reads as one. */
  packed(packed: Packed, mask: (value: unknown) => unknown = (value) => this.value(value)): Packed {
    if (this.foundIn(packed).length === 0) return packed;
    try {
      const masked = pack(mask(unpack(packed)));
      // A masked number or URL becomes text, which can be the longer, and `packed` may be at its limit.
      return masked.length <= Math.max(packed.length, 4096) ? masked : pack(MASK);
    } catch {
      return pack(MASK);
    }
  }

  /** Masks the errors inside a value, in place, and leaves the rest of the value alone. */
  errorsIn(value: unknown): unknown {
    if (value instanceof Error) return this.value(value);
    if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
    for (const item of value instanceof Map || value instanceof Set ? value : Object.values(value)) this.errorsIn(item);
    return value;
  }

  /** Objects and errors are masked in place. */
  value(value: unknown): unknown {
    if (typeof value === "string") return this.text(value);
    if (typeof value === "number" || typeof value === "bigint" || value instanceof URL) {
      const masked = this.text(String(value));
      return masked === String(value) ? value : masked;
    }
    if (value instanceof Uint8Array) {
      const forms = [new TextDecoder().decode(value), toBase64(value)];
      return forms.every((form) => this.text(form) === form) ? value : MASK;
    }
    if (Array.isArray(value)) return value.map((item) => this.value(item));
    if (value instanceof Set) return new Set([...value].map((item) => this.value(item)));
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [this.value(key), this.value(item)]));
    if (!isRecord(value) || value instanceof Date) return value;
    for (const key of Object.getOwnPropertyNames(value)) {
      const field = this.value(value[key]);
      const maskedKey = value instanceof Error && key in Error.prototype ? key : this.text(key);
      if (maskedKey !== key) delete value[key];
      setOwn(value, maskedKey, field);
    }
    return value;
  }
}
