import { fromFields } from "../protocol/values/index.ts";
import type * as wire from "../protocol/wire/index.ts";

const VALUE_FIELDS = ["input", "output", "data", "chunk", "payload"] as const;
type ValueField = (typeof VALUE_FIELDS)[number];

/** A wire record with its values decoded, in place of JSON and `<field>Meta`. */
export type Decoded<T> = T extends unknown
  ? { [K in keyof T as Exclude<K, `${ValueField}Meta`>]: K extends ValueField ? unknown : T[K] }
  : never;

export function decodeRecord<T extends object>(record: T): Decoded<T> {
  const result: object = { ...record };
  for (const field of VALUE_FIELDS) {
    if (!(`${field}Meta` in record)) continue;
    Reflect.set(result, field, fromFields(record, field));
    Reflect.deleteProperty(result, `${field}Meta`);
  }
  return result as Decoded<T>;
}

/** A run. In a list, a value over 16 KiB is absent and named in `omitted`. */
export interface Run<Input = unknown, Output = unknown> extends Omit<Decoded<wire.Run>, "input" | "output"> {
  input?: Input;
  output?: Output;
}

export type Step = Decoded<wire.Step>;
export type LogLine = Decoded<wire.LogLine>;
export type RunFrame = Decoded<wire.RunFrame>;
export type PublishedEvent = Decoded<wire.PublishedEvent>;
export interface ListFrame extends Omit<wire.ListFrame, "run"> {
  run: Run;
}

/** Whether this is the last frame of a run's feed. */
export function endsRun({ type }: { type: string }): boolean {
  return type === "run.completed" || type === "run.failed" || type === "run.cancelled";
}
