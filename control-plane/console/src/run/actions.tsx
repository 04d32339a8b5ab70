import { hasEnded, type Run } from "@stepwell/sdk/wire";
import { Ban, Repeat2, StepForward, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { path, post, remove } from "../api/client.ts";
import { useWorkflows } from "../cache/hooks.ts";
import { openRun } from "../runs/links.tsx";
import { href, navigate } from "../shell/location.ts";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { CheckField, SelectField, TextField } from "../ui/fields.tsx";
import { toast } from "../ui/toast.tsx";

/** The actions that fit the run's state. */
export function RunActions({ run }: { run: Run }): ReactNode {
  if (!hasEnded(run.status)) return <CancelButton run={run} />;
  return (
    <>
      <ResumeButton run={run} />
      <RetriggerButton run={run} />
      <DeleteButton run={run} />
    </>
  );
}

function CancelButton({ run }: { run: Run }): ReactNode {
  const blocked = run.status === "stopping" ? "The run is already stopping." : undefined;
  return (
    <DialogButton label="Cancel" icon={Ban} needs="trigger" blocked={blocked}>
      <FormDialog
        title="Cancel this run?"
        submit="Cancel the run"
        danger
        action={async ({ text }) =>
          void (await post(path`/api/runs/${run.id}/cancel`, { reason: text("reason") || undefined }))
        }
      >
        <p>Its steps are aborted and its attached children cancelled. Then its compensations run, newest first.</p>
        <TextField label="Reason" name="reason" hint="Optional. It is kept with the run." />
      </FormDialog>
    </DialogButton>
  );
}

export function ResumeButton({ run, from }: { run: Run; from?: string }): ReactNode {
  if (run.status !== "failed" && run.status !== "cancelled") return null;
  const step = from ?? run.error?.step;
  return (
    <DialogButton
      label={from === undefined ? "Resume" : "Resume from this step"}
      look={from === undefined && !run.resumedAs ? "primary" : "plain"}
      icon={StepForward}
      needs="trigger"
    >
      <FormDialog
        title={step === undefined ? "Resume this run" : `Resume from “${step}”`}
        submit="Resume"
        action={async ({ text, checked }) => {
          const body = {
            resumeFromStep: from,
            workflowVersion: text("version") || undefined,
            force: checked("force"),
          };
          openRun(await post<Run>(path`/api/runs/${run.id}/resume`, body));
        }}
      >
        <p>
          A new run keeps what was recorded before this point and goes on from there. If an earlier step was
          compensated, it goes back to that step.
        </p>
        <VersionField run={run} />
        {run.resumedAs && <CheckField name="force" label="It has been resumed once. Resume it again." required />}
      </FormDialog>
    </DialogButton>
  );
}

function RetriggerButton({ run }: { run: Run }): ReactNode {
  return (
    <DialogButton label="Retrigger" icon={Repeat2} needs="trigger">
      <FormDialog
        title="Retrigger this run?"
        submit="Retrigger"
        action={async ({ text }) =>
          openRun(
            await post<Run>(path`/api/runs/${run.id}/retrigger`, { workflowVersion: text("version") || undefined }),
          )
        }
      >
        <p>A new run starts with the same input. Every step runs again, with a fresh idempotency key.</p>
        <VersionField run={run} />
      </FormDialog>
    </DialogButton>
  );
}

function DeleteButton({ run }: { run: Run }): ReactNode {
  async function deleteRun(): Promise<void> {
    await remove(path`/api/runs/${run.id}`);
    toast("The run is deleted.");
    navigate(href(["runs"]), "replace");
  }
  return (
    <DialogButton label="Delete" icon={Trash2} needs="admin">
      <FormDialog title="Delete this run?" submit="Delete the run" danger action={deleteRun}>
        <p>Its steps, logs and values go for good, and its idempotency key can start a new run.</p>
      </FormDialog>
    </DialogButton>
  );
}

function VersionField({ run }: { run: Run }): ReactNode {
  const current = useWorkflows().data?.version;
  if (!current) return null;
  if (current === run.workflowVersion)
    return <p className="muted">Nothing has been deployed since: it runs the same code.</p>;
  return (
    <SelectField label="Version" name="version">
      <option value="">The current one, {current}</option>
      <option value={run.workflowVersion}>This run's, {run.workflowVersion}</option>
    </SelectField>
  );
}
