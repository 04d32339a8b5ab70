import type { Run, WorkflowManifest } from "@stepwell/sdk/wire";
import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { post } from "../api/client.ts";
import { openRun } from "../runs/links.tsx";
import { useBlockedReason } from "../session/permission.ts";
import type { ButtonProps } from "../ui/button.tsx";
import { DialogButton, FormDialog, type FormValues } from "../ui/dialog.tsx";
import { AreaField, parseJsonField, parseListField, parsePairsField, TextField } from "../ui/fields.tsx";
import { sampleOf } from "./sample.ts";

export function TriggerButton({
  workflow,
  look,
}: { workflow: WorkflowManifest } & Pick<ButtonProps, "look">): ReactNode {
  const blocked =
    useBlockedReason("trigger") ?? (workflow.endpoint && "An endpoint is started by a request to its URL.");
  return (
    <DialogButton
      look={look}
      icon={Play}
      blocked={blocked}
      dialog={(close) => <TriggerDialog workflow={workflow} onClose={close} />}
    >
      Trigger
    </DialogButton>
  );
}

function TriggerDialog({ workflow, onClose }: { workflow: WorkflowManifest; onClose(): void }): ReactNode {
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
    <FormDialog title={`Trigger ${workflow.id}`} submit="Start the run" onClose={onClose} action={trigger}>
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
