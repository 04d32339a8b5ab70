import { getOwn, isRecord } from "@stepwell/sdk/values";
import { ERROR_ARGUMENTS } from "@stepwell/sdk/wire";
import type { Warning } from "../run-logger.ts";
import { type OptionRule, type OptionTable, type Signature, signatures } from "./signatures.ts";
import { suggestFix } from "./suggestions.ts";

/** A warning about an argument or option that has no effect, or not the one its author meant. */
export type Mistake = Warning;

const SHOWN_KEY_LENGTH = 64;

/** The mistakes in the arguments of a call. */
export function mistakesIn(signature: Signature, args: readonly unknown[]): Mistake[] {
  const check = new CallCheck(signature);
  check.arguments(args);
  return check.mistakes;
}

/** The mistakes in how a thrown `RetryableError` was made. An older SDK's error does not keep its arguments. */
export function mistakesInError(thrown: unknown): Mistake[] {
  try {
    const args: unknown = Reflect.get(Object(thrown), ERROR_ARGUMENTS);
    return Array.isArray(args) ? mistakesIn(signatures.retryableError, args) : [];
  } catch {
    // Anything can be thrown, a proxy too, and the attempt must still end.
    return [];
  }
}

class CallCheck {
  readonly mistakes: Mistake[] = [];
  readonly #signature: Signature;

  constructor(signature: Signature) {
    this.#signature = signature;
  }

  arguments(args: readonly unknown[]): void {
    const { callee, parameters, options: table } = this.#signature;
    const at = parameters.indexOf("options");
    const options = args[at];
    const usage = (): string => `Write ${callee}(${parameters.join(", ")}).`;
    // Options that come before a function may be left out.
    const isLeftOut = typeof options === "function" && parameters[at + 1] === "fn";

    if (isLeftOut && isRecord(args[at + 1])) {
      this.#add("order", () => `Options after the function are ignored. ${usage()}`);
    } else if (table && areOptionsEarly(args[at - 1], options, table)) {
      this.#add("order", () => `The options are in the place of the argument "${parameters[at - 1]}". ${usage()}`);
    } else {
      const taken = parameters.length - (isLeftOut ? 1 : 0);
      if (args.length > taken && args.slice(taken).some((extra) => extra !== undefined))
        this.#add("extra", () => `Arguments after "${parameters.at(-1)}" are ignored. ${usage()}`);
      if (table && !isLeftOut && options !== undefined && options !== null) this.#object(options, table, "");
    }
  }

  /** `path` is empty for the options themselves. */
  #object(value: unknown, table: OptionTable, path: string): void {
    if (!isRecord(value) || value instanceof Date || value instanceof Error || isSchema(value)) {
      const example = isSchema(value) && Object.hasOwn(table.rules, "schema") ? "{ schema }" : table.example;
      this.#wrongType(path, value, `an object, such as ${example}`);
      return;
    }
    const prefix = path && `${path}.`;
    for (const key of Object.keys(value)) {
      if (value[key] === undefined) continue;
      const rule = getOwn(table.rules, key);
      if (rule) {
        this.#option(value[key], rule, prefix + key);
      } else {
        const shown = key.slice(0, SHOWN_KEY_LENGTH);
        const advice = (): string => suggestFix(shown, table, prefix, this.#signature);
        this.#add(prefix + shown, () => `There is no option ${JSON.stringify(prefix + shown)}. ${advice()}`);
      }
    }
    if (table.excludes) this.#exclusions(value, table.excludes, prefix);
  }

  #option(value: unknown, rule: OptionRule, path: string): void {
    if (rule === "value" || value === null) return;
    if (rule === "schema") {
      if (!isSchema(value)) this.#wrongType(path, value, "a Standard Schema, such as a zod schema");
    } else if (typeof rule === "string") {
      if (typeof value !== rule) this.#wrongType(path, value, rule === "boolean" ? "true or false" : "a number");
    } else if (value !== false || !rule.switchable) {
      for (const item of rule.repeatable && Array.isArray(value) ? value : [value]) this.#object(item, rule, path);
    }
  }

  #exclusions(value: Record<string, unknown>, excludes: NonNullable<OptionTable["excludes"]>, prefix: string): void {
    const [winner, losers = []] = Object.entries(excludes).find(([key]) => value[key] !== undefined) ?? [];
    for (const key of losers.filter((loser) => value[loser] !== undefined)) {
      this.#add(prefix + key, () => `"${prefix}${key}" is ignored beside "${prefix}${winner}". Remove one of them.`);
    }
  }

  #wrongType(path: string, value: unknown, wanted: string): void {
    this.#add(path, () => `${path ? `"${path}"` : "The options"} must be ${wanted}, not ${kindOf(value)}.`);
  }

  #add(topic: string, explain: () => string): void {
    this.mistakes.push({ topic: `${this.#signature.callee} ${topic}`, explain });
  }
}

/** Whether the argument before the options holds nothing but options, while the options' own argument holds none. */
function areOptionsEarly(before: unknown, options: unknown, { rules }: OptionTable): boolean {
  if (isRecord(options) || !isRecord(before) || Object.getPrototypeOf(before) !== Object.prototype) return false;
  const keys = Object.keys(before);
  return keys.length > 0 && keys.every((key) => Object.hasOwn(rules, key));
}

/** An ArkType schema is a function. */
function isSchema(value: unknown): boolean {
  return (isRecord(value) || typeof value === "function") && "~standard" in value;
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined || typeof value === "boolean") return String(value);
  if (isSchema(value)) return "a schema";
  if (value instanceof Date) return "a Date";
  if (value instanceof Error) return "an Error";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}
