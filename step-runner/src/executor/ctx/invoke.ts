import type { AnyWorkflow } from "@stepwell/sdk";
import { pack } from "@stepwell/sdk/values";
import { requestResult } from "../replay/operation.ts";
import type { ContextBackend } from "./backend.ts";
import { branchForOperation } from "./callers.ts";

/** Starts a child run of another workflow in the bundle. */
export function invoke(
  backend: ContextBackend,
  workflow: AnyWorkflow,
  input: unknown,
  options: { detach?: boolean } = {},
): Promise<unknown> {
  const branch = branchForOperation(backend, "invoke");
  const child = backend.definitions.get(workflow?.id);
  if (!child || child.endpoint) {
    throw new TypeError(
      `ctx.invoke() was given "${workflow?.id}", which is no workflow of this bundle. Export it from the entry file.`,
    );
  }
  const spec = {
    kind: "child",
    workflowId: child.id,
    policy: child.policy,
    input: pack(input, `The input of the child "${child.id}"`),
    detach: options.detach === true,
  } as const;
  return requestResult({ key: branch.nextKey("child", child.id), spec, branch }, backend.request);
}
