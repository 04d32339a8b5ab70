import {
  DEFAULT_QUOTAS,
  type Environment,
  type FleetInfo,
  SHARED_FLEET,
  type Tenant,
  type UpdateTenantBody,
} from "@stepwell/sdk/api";
import type { ReactNode } from "react";
import { patch, path, remove } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { formatDuration } from "../format/time.ts";
import { QuotaFacts } from "../settings/environment.tsx";
import { NewKeyButton } from "../settings/keys.tsx";
import { Usage } from "../settings/usage.tsx";
import { href, navigate } from "../shell/location.ts";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { type FormValues, SelectField, TextField } from "../ui/fields.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { CreateButton, TenancyStatusChip } from "./tenants-page.tsx";

const GIB = 2 ** 30;

function update({ name }: Tenant, body: UpdateTenantBody): Promise<void> {
  return patch(path`/api/tenants/${name}`, body);
}

const ENVIRONMENT_COLUMNS: Array<Column<Environment>> = [
  {
    title: "Environment",
    kind: "main",
    cell: ({ name }) => (
      <div className="clip">
        <strong>{name}</strong>
      </div>
    ),
  },
  { title: "Status", cell: ({ status }) => <TenancyStatusChip status={status} /> },
  { title: "Current version", optional: true, cell: ({ currentVersion }) => <code>{currentVersion ?? "–"}</code> },
  { title: "Retention", kind: "number", optional: true, cell: ({ retentionMs }) => formatDuration(retentionMs) },
  {
    title: "Actions",
    kind: "actions",
    cell: ({ tenant, name }) => <NewKeyButton quiet to={path`/api/tenants/${tenant}/environments/${name}/keys`} />,
  },
];

export function TenantPage({ name }: { name: string }): ReactNode {
  const base = path`/api/tenants/${name}`;
  const query = useApi<Tenant>(base, { everyMs: 5_000 });
  const environments = useApi<{ environments: Environment[] }>(`${base}/environments`);
  const known = query.data;

  function button(label: string, Dialog: (props: { tenant: Tenant }) => ReactNode): ReactNode {
    return (
      known && (
        <DialogButton label={label} needs="admin">
          <Dialog tenant={known} />
        </DialogButton>
      )
    );
  }

  const actions = (
    <>
      {button(known?.status === "suspended" ? "Reinstate" : "Suspend", SuspendDialog)}
      {button("Delete", DeleteDialog)}
    </>
  );
  return (
    <Page
      title={name}
      parent={{ label: "Tenants", href: href(["tenants"]) }}
      beside={known && <TenancyStatusChip status={known.status} />}
      actions={actions}
    >
      <Loaded query={query}>
        {(tenant) => (
          <>
            <div className="halves">
              <Card title="Quotas" actions={button("Change quotas", QuotasDialog)} padded>
                <QuotaFacts quotas={tenant.quotas} />
              </Card>
              <Card title="Fleet" actions={button("Assign a fleet", FleetDialog)} padded>
                <p>
                  Its steps run on the {tenant.fleet !== SHARED_FLEET && "dedicated fleet "}
                  <a href={href(["fleets"])}>
                    <strong>{tenant.fleet}</strong>
                  </a>
                  {tenant.fleet === SHARED_FLEET && " fleet"}.
                </p>
              </Card>
            </div>
            <Card title="Environments" actions={<CreateButton what="environment" to={`${base}/environments`} />}>
              <Table
                label="Environments"
                rows={environments.data?.environments}
                error={environments.error}
                rowKey="name"
                columns={ENVIRONMENT_COLUMNS}
              />
            </Card>
            <Usage path={`${base}/usage`} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function QuotasDialog({ tenant }: { tenant: Tenant }): ReactNode {
  const { quotas } = tenant;
  function save({ text }: FormValues): Promise<void> {
    const read = (name: string): number | null => (text(name) === "" ? null : Number(text(name)));
    const storedGib = read("stored");
    return update(tenant, {
      quotas: {
        triggersPerSecond: read("triggers"),
        executingRuns: read("executing"),
        storedBytes: storedGib && Math.round(storedGib * GIB),
      },
    });
  }
  return (
    <FormDialog title={`Quotas of ${tenant.name}`} submit="Save" action={save}>
      <p className="muted">An empty field goes back to its default.</p>
      <TextField
        label="Triggers a second"
        name="triggers"
        type="number"
        step="any"
        defaultValue={quotas.triggersPerSecond}
        placeholder={String(DEFAULT_QUOTAS.triggersPerSecond)}
      />
      <TextField
        label="Runs at work on a runner"
        name="executing"
        type="number"
        defaultValue={quotas.executingRuns}
        placeholder={String(DEFAULT_QUOTAS.executingRuns)}
      />
      <TextField
        label="Storage in GiB"
        name="stored"
        type="number"
        step="any"
        defaultValue={quotas.storedBytes / GIB}
        placeholder={String(DEFAULT_QUOTAS.storedBytes / GIB)}
      />
    </FormDialog>
  );
}

function FleetDialog({ tenant }: { tenant: Tenant }): ReactNode {
  const query = useApi<{ fleets: FleetInfo[] }>("/api/fleets");
  return (
    <FormDialog
      title={`Fleet of ${tenant.name}`}
      submit="Assign"
      action={({ text }) => update(tenant, { fleet: text("fleet") })}
    >
      <Loaded query={query}>
        {({ fleets }) => (
          <SelectField
            label="Fleet"
            name="fleet"
            defaultValue={tenant.fleet}
            hint="Its runners are given this tenant's code and variables."
          >
            {fleets.map(({ id }) => (
              <option key={id}>{id}</option>
            ))}
          </SelectField>
        )}
      </Loaded>
    </FormDialog>
  );
}

function SuspendDialog({ tenant }: { tenant: Tenant }): ReactNode {
  const suspended = tenant.status !== "suspended";
  const verb = suspended ? "Suspend" : "Reinstate";
  return (
    <FormDialog
      title={`${verb} ${tenant.name}?`}
      submit={`${verb} the tenant`}
      danger={suspended}
      action={() => update(tenant, { suspended })}
    >
      <p>
        {suspended
          ? "Its keys are refused, its schedules stop and its runs wait. Nothing is deleted."
          : "Its keys work again, and its runs and schedules go on."}
      </p>
    </FormDialog>
  );
}

function DeleteDialog({ tenant: { name } }: { tenant: Tenant }): ReactNode {
  async function confirm({ text }: FormValues): Promise<void> {
    if (text("name") !== name) throw new Error(`Type ${name} to confirm.`);
    await remove(path`/api/tenants/${name}`);
    navigate(href(["tenants"]), "replace");
  }
  return (
    <FormDialog title={`Delete ${name}?`} submit="Delete the tenant" danger action={confirm}>
      <p>
        All its environments, keys, deployments and runs go for good. Unfinished runs are dropped without compensation.
      </p>
      <TextField label="Type its name to confirm" name="name" required />
    </FormDialog>
  );
}
