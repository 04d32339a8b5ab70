import type { CreatedFleet, FleetDetail, FleetInfo, FleetTarget, RunnerHealth } from "@stepwell/sdk/api";
import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { patch, path, post, remove } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { formatCount } from "../format/numbers.ts";
import { href } from "../shell/location.ts";
import { Secrets } from "../ui/copy.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { AreaField, type FormValues, SelectField, TextField } from "../ui/fields.tsx";
import { Card, Chip, Meter, Page } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";

const TONES = { up: "green", draining: "amber", down: "red" } as const;

const COLUMNS: Array<Column<RunnerHealth>> = [
  { title: "Health", cell: ({ status }) => <Chip tone={TONES[status]}>{status}</Chip> },
  {
    title: "Runner",
    kind: "main",
    cell: ({ runner, reason }) => (
      <>
        <div className="clip mono">{runner}</div>
        <div className="wrap muted">{reason}</div>
      </>
    ),
  },
  {
    title: "Load",
    kind: "number",
    cell: ({ executing, capacity }) =>
      executing === undefined ? (
        "–"
      ) : (
        <div className="row">
          {capacity !== undefined && <Meter label="Load" value={executing} max={capacity} />}
          <span>{[executing, capacity ?? []].flat().map(formatCount).join(" / ")}</span>
        </div>
      ),
  },
];

export function FleetsPage(): ReactNode {
  const add = (
    <DialogButton label="New fleet" look="primary" icon={Plus} needs="admin">
      <FleetDialog />
    </DialogButton>
  );
  return (
    <Page title="Fleets" actions={add}>
      <Loaded query={useApi<{ fleets: FleetInfo[] }>("/api/fleets", { everyMs: 10_000 })}>
        {({ fleets }) => fleets.map((fleet) => <Fleet key={fleet.id} fleet={fleet} />)}
      </Loaded>
    </Page>
  );
}

function Fleet({ fleet }: { fleet: FleetInfo }): ReactNode {
  const { id, target, tenants } = fleet;
  const detail = useApi<FleetDetail>(path`/api/fleets/${id}`, { everyMs: 3_000 });
  const actions = target ? (
    <>
      <span className="muted">{tenants.length > 0 ? "Dedicated to" : "Not assigned to a tenant"}</span>
      {tenants.map((tenant) => (
        <a key={tenant} href={href(["tenants", tenant])}>
          <Chip tone="blue">{tenant}</Chip>
        </a>
      ))}
      <DialogButton label="Edit" look="quiet" needs="admin">
        <FleetDialog fleet={fleet} />
      </DialogButton>
      <DialogButton
        label="Remove"
        look="quiet"
        needs="admin"
        blocked={tenants.length > 0 ? "Assign its tenants another fleet first." : undefined}
      >
        <FormDialog
          title={`Remove ${id}?`}
          submit="Remove the fleet"
          danger
          action={() => remove(path`/api/fleets/${id}`)}
        >
          <p>Its runners are forgotten. They keep running until you stop them.</p>
        </FormDialog>
      </DialogButton>
    </>
  ) : (
    <span className="muted">For every tenant with no fleet of its own</span>
  );
  return (
    <Card title={id} actions={actions}>
      <Table
        label={`Runners of ${id}`}
        rows={detail.data?.health}
        error={detail.error}
        rowKey="runner"
        columns={COLUMNS}
        empty={<Empty title="No runner is awake" />}
      />
    </Card>
  );
}

function targetFrom({ text }: FormValues): unknown {
  if (text("kind") !== "http") return { kind: text("kind"), binding: text("binding") };
  const lines = text("runners")
    .split("\n")
    .map((line) => line.split(/[\s,]+/).filter(Boolean));
  const runners = lines
    .filter((words) => words.length > 0)
    .map(([url, ...machines]) => ({ url, machines: machines.length > 0 ? machines : undefined }));
  return { kind: "http", runners };
}

function runnersText(target: FleetTarget | null | undefined): string {
  return target?.kind === "http"
    ? target.runners.map(({ url, machines = [] }) => [url, ...machines].join(" ")).join("\n")
    : "";
}

function FleetDialog({ fleet }: { fleet?: FleetInfo }): ReactNode {
  const target = fleet?.target;
  const [kind, setKind] = useState<string>(target?.kind ?? "http");

  async function save(values: FormValues): Promise<ReactNode> {
    const body = { target: targetFrom(values), secret: values.text("secret") || undefined };
    if (fleet) return void (await patch(path`/api/fleets/${fleet.id}`, body));
    const { secret } = await post<CreatedFleet>("/api/fleets", { id: values.text("id"), ...body });
    return body.secret ? null : <Secrets secrets={{ STEPWELL_RUNNER_SECRET: secret }} />;
  }

  return (
    <FormDialog
      title={fleet ? `Edit ${fleet.id}` : "New fleet"}
      submit={fleet ? "Save" : "Create the fleet"}
      action={save}
    >
      {!fleet && <TextField label="Id" name="id" placeholder="acme-dedicated" required />}
      <SelectField label="Kind" name="kind" value={kind} onChange={(event) => setKind(event.target.value)}>
        <option value="http">HTTP runners</option>
        <option value="containers">Cloudflare containers</option>
        <option value="service">Cloudflare service binding</option>
      </SelectField>
      {kind === "http" ? (
        <AreaField
          label="Runners"
          name="runners"
          defaultValue={runnersText(target)}
          placeholder={"http://runner-1:8080\nhttp://runner-2:8080 gpu"}
          hint="One a line: its URL, then any machines that it serves."
          required
        />
      ) : (
        <TextField
          label="Binding"
          name="binding"
          defaultValue={target && "binding" in target ? target.binding : ""}
          required
        />
      )}
      <TextField
        label="Secret"
        name="secret"
        type="password"
        hint={`The runners' STEPWELL_RUNNER_SECRET. Leave it empty to ${fleet ? "keep it" : "have one made"}.`}
      />
    </FormDialog>
  );
}
