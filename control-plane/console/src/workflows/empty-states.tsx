import type { ReactNode } from "react";
import { useWorkflows } from "../cache/hooks.ts";
import { Empty } from "../ui/states.tsx";

/** The CLI command that triggers a workflow, quoted so that any id is safe to paste into a shell. */
export function triggerCommand(workflowId: string): string {
  if (/^\w[\w.:/-]*$/.test(workflowId)) return `stepwell trigger ${workflowId}`;
  return `stepwell trigger -- '${workflowId.replaceAll("'", "'\\''")}'`;
}

export function NoRuns(): ReactNode {
  const [first] = useWorkflows().data?.workflows ?? [];
  if (!first) return <NothingDeployed />;
  return (
    <Empty title="No runs yet" command={triggerCommand(first.id)}>
      Start one from <a href="#/workflows">Workflows</a>, from your app, or from a terminal.
    </Empty>
  );
}

export function NothingDeployed(): ReactNode {
  return (
    <Empty title="Nothing is deployed yet" command="stepwell deploy --file src/workflows.ts">
      Deploy a file that exports a workflow. In a new project, <code>stepwell init</code> writes one.
    </Empty>
  );
}
