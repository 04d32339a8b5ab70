import type { Workflow } from "../authoring/definition.ts";

/** The default type of a client: any workflow id, with any input. */
export type AnyWorkflows = Record<string, Workflow>;

interface DurablyJob<Name, Input, Output> {
  name: Name;
  input: object;
  run: (step: never, input: Input) => Promise<Output>;
}

/** Without `strictNullChecks`, an export that is `undefined` or `null` would pass for a workflow of any id. */
type Signature<Export> = Export extends undefined | null
  ? never
  : Export extends Workflow<infer Id, infer Input, infer Output>
    ? { id: Id; input: Input; output: Output }
    : Export extends DurablyJob<infer Name extends string, infer Input, infer Output>
      ? { id: Name; input: Input; output: Output }
      : never;

type Signatures<Module> = { [Name in keyof Module]: Signature<Module[Name]> }[keyof Module];
type WithId<S, Id> = S extends { id: infer Known; input: unknown; output: unknown }
  ? Id extends Known
    ? S
    : never
  : never;

/** The ids of the workflows that `Module`, the type of an entry file, exports. */
export type WorkflowId<Module> = Signatures<Module>["id"] & string;
export type WorkflowInput<Module, Id> = WithId<Signatures<Module>, Id>["input"];
export type WorkflowOutput<Module, Id> = WithId<Signatures<Module>, Id>["output"];

/** The input and options of a trigger. The input may be left out if the workflow takes none. */
export type TriggerArguments<Input, Options> = undefined extends Input
  ? [input?: Input, options?: Options]
  : [input: Input, options?: Options];
