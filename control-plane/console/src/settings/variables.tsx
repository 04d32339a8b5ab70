import type { Variable } from "@stepwell/sdk/api";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { path, post, remove } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { AreaField, CheckField, type FormValues, TextField } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";

const COLUMNS: Array<Column<Variable>> = [
  { title: "Name", kind: "main", cell: ({ name }) => <div className="clip mono">{name}</div> },
  {
    title: "Value",
    optional: true,
    cell: ({ value }) =>
      value === undefined ? (
        <span className="muted">Secret</span>
      ) : (
        <div className="clip mono" style={{ maxWidth: "32ch" }}>
          {value}
        </div>
      ),
  },
  { title: "Changed", kind: "number", optional: true, cell: ({ updatedAt }) => <RelativeTime at={updatedAt} /> },
  { title: "Actions", kind: "actions", cell: (variable) => <VariableActions variable={variable} /> },
];

export function Variables(): ReactNode {
  const query = useApi<{ variables: Variable[] }>("/api/variables");
  const add = (
    <DialogButton label="New variable" icon={Plus} needs="admin">
      <SetDialog />
    </DialogButton>
  );
  const empty = (
    <Empty title="No variables" command="stepwell env import .env">
      Steps read them from <code>process.env</code>. They are stored encrypted.
    </Empty>
  );
  return (
    <Card title="Variables" actions={add}>
      <Table
        label="Variables"
        rows={query.data?.variables}
        error={query.error}
        rowKey="name"
        columns={COLUMNS}
        empty={empty}
      />
    </Card>
  );
}

function VariableActions({ variable }: { variable: Variable }): ReactNode {
  const { name } = variable;
  return (
    <div className="row end">
      <DialogButton label="Replace" look="quiet" needs="admin">
        <SetDialog variable={variable} />
      </DialogButton>
      <DialogButton label="Remove" look="quiet" needs="admin">
        <FormDialog
          title={`Remove ${name}?`}
          submit="Remove the variable"
          danger
          action={() => remove(path`/api/variables/${name}`)}
        >
          <p>Its value cannot be brought back.</p>
        </FormDialog>
      </DialogButton>
    </div>
  );
}

function SetDialog({ variable }: { variable?: Variable }): ReactNode {
  const name = variable?.name;
  async function save({ text, raw, checked }: FormValues): Promise<void> {
    const target = name ?? text("name");
    await post("/api/variables", { variables: { [target]: raw("value") }, plain: checked("plain") ? [target] : [] });
  }
  return (
    <FormDialog title={name ? `Replace ${name}` : "New variable"} submit="Save" action={save}>
      {!name && <TextField label="Name" name="name" placeholder="STRIPE_KEY" required />}
      <AreaField
        label="Value"
        name="value"
        defaultValue={variable?.value}
        hint="A secret can be replaced, but never read back."
      />
      <CheckField label="No secret: show it here, and never mask it" name="plain" defaultChecked={variable?.plain} />
    </FormDialog>
  );
}
