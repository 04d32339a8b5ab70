import { BUNDLE_FORMAT } from "../protocol/wire/constants.ts";
import { type DEFINITION, EXTRA_ARGUMENTS, FORMAT } from "../protocol/wire/symbols.ts";

/** What `workflow()` returns. */
export interface Workflow<Id extends string = string, Input = unknown, Output = unknown> {
  readonly [DEFINITION]: "workflow";
  readonly id: Id;
  /** Never set at run time. It carries the workflow's input and output types. */
  readonly "~types"?: { input: Input; output: Output };
}

export type AnyWorkflow = Workflow<string, unknown, unknown>;
export type InputOf<W extends AnyWorkflow> = NonNullable<W["~types"]>["input"];
export type OutputOf<W extends AnyWorkflow> = NonNullable<W["~types"]>["output"];

/** What `endpoint()` returns. */
export interface Endpoint<Id extends string = string> {
  readonly [DEFINITION]: "endpoint";
  readonly id: Id;
}

/** The hidden fields of a definition: its bundle format, and any surplus arguments, which the build warns about. */
export function stamp([, ...extra]: IArguments): object {
  return { [FORMAT]: BUNDLE_FORMAT, ...(extra.length > 0 && { [EXTRA_ARGUMENTS]: extra }) };
}
