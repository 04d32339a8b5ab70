import type { Run, WorkflowManifest } from "@stepwell/sdk/wire";
import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { post } from "../api/client.ts";
import { openRun } from "../runs/links.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import {
  AreaField,
  type FormValues,
  parseJsonField,
  parseListField,
  parsePairsField,
  TextField,
} from "../ui/fields.tsx";
import { sampleOf } from "./sample.ts";

export function TriggerButton({ workflow, quiet }: { workflow: WorkflowManifest; quiet?: boolean }): ReactNode {
  const blocked = workflow.endpoint && "An endpoint is started by a request to its URL.";
  return (
    <DialogButton label="Trigger" look={quiet ? "quiet" : "primary"} icon={Play} needs="trigger" blocked={blocked}>
      <TriggerDialog workflow={workflow} />
    </DialogButton>
  );
}

function TriggerDialog({ workflow }: { workflow: WorkflowManifest }): ReactNode {
  async function trigger({ text }: FormValues): Promise<void> {
    const body = {
      workflowId: workflow.id,
      input: parseJsonField("input", text("input")),
      labels: Object.fromEntries(parsePairsField(text("labels"))),
      tags: parseListField(text("tags")),
      idempotencyKey: text("idempotencyKey") || undefined,
      concurrencyKey: text("concurrencyKey") || undefined,
      delay: text("delay") || undefined,
      priority: text("priority") === "" ? undefined : Number(text("priority")),
    };
    openRun(await post<Run>("/api/runs", body));
  }
  return (
    <FormDialog title={`Trigger ${workflow.id}`} submit="Start the run" action={trigger}>
      <AreaField
        label="Input"
        name="input"
        defaultValue={JSON.stringify(sampleOf(workflow.inputSchema), null, 2)}
        hint={
          workflow.inputSchema === undefined ? "JSON, or nothing." : "JSON, filled in from the workflow's input schema."
        }
      />
      <details>
        <summary>Labels, delay and other options</summary>
        <div className="fields">
          <TextField label="Labels" name="labels" placeholder="customer=acme" />
          <TextField label="Tags" name="tags" placeholder="manual" />
          <TextField label="Delay" name="delay" placeholder="10m" />
          <TextField label="Priority" name="priority" type="number" placeholder="0" />
          <TextField label="Idempotency key" name="idempotencyKey" />
          <TextField label="Concurrency key" name="concurrencyKey" />
        </div>
      </details>
    </FormDialog>
  );
}
