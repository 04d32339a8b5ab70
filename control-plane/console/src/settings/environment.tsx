import type { OwnEnvironment, Quotas } from "@stepwell/sdk/api";
import type { ReactNode } from "react";
import { API_URL, patch } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { formatBytes, formatCount } from "../format/numbers.ts";
import { formatDuration } from "../format/time.ts";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { Card, Facts } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";

export function QuotaFacts({ quotas }: { quotas: Quotas }): ReactNode {
  return (
    <Facts
      facts={{
        "Triggers a second": formatCount(quotas.triggersPerSecond),
        "Runs at work on a runner": formatCount(quotas.executingRuns),
        Storage: formatBytes(quotas.storedBytes),
      }}
    />
  );
}

export function EnvironmentSettings(): ReactNode {
  const change = (
    <DialogButton label="Change" needs="admin">
      <FormDialog
        title="Change the retention"
        submit="Save"
        action={({ text }) => patch("/api/environment", { retention: text("retention") })}
      >
        <TextField
          label="Keep ended runs for"
          name="retention"
          placeholder="30 days"
          hint="Runs that ended longer ago are deleted for good, starting now."
          required
        />
      </FormDialog>
    </DialogButton>
  );
  return (
    <Loaded query={useApi<OwnEnvironment>("/api/environment")}>
      {({ tenant, name, fleet, currentVersion, retentionMs, quotas }) => (
        <div className="halves">
          <Card title="Environment" padded>
            <Facts
              facts={{
                Tenant: tenant,
                Environment: name,
                API: <code>{API_URL}</code>,
                "Current version": <code>{currentVersion ?? "none"}</code>,
                Fleet: fleet,
              }}
            />
          </Card>
          <Card title="Quotas" padded>
            <QuotaFacts quotas={quotas} />
            <p className="muted">The operator sets these, for all of the tenant's environments together.</p>
          </Card>
          <Card title="Retention" actions={change} padded>
            <p>
              Ended runs are kept for <strong>{formatDuration(retentionMs)}</strong>, with their steps, logs and
              idempotency keys.
            </p>
          </Card>
        </div>
      )}
    </Loaded>
  );
}
