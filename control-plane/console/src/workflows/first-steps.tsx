import type { ReactNode } from "react";
import { Empty } from "../ui/states.tsx";

/** Safe to paste into a shell, whatever the id holds. */
export function triggerCommand(workflowId: string): string {
  if (/^\w[\w.:/-]*$/.test(workflowId)) return `stepwell trigger ${workflowId}`;
  return `stepwell trigger -- '${workflowId.replaceAll("'", "'\\''")}'`;
}

export function NothingDeployed(): ReactNode {
  return (
    <Empty title="Nothing is deployed yet" command="stepwell deploy --file src/workflows.ts">
      Deploy a file that exports a workflow. In a new project, <code>stepwell init</code> writes one.
    </Empty>
  );
}
