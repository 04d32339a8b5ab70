import type { Variable } from "@stepwell/sdk/api";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api, path, post } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { useBlockedReason } from "../session/permission.ts";
import { DialogButton, FormDialog, type FormValues } from "../ui/dialog.tsx";
import { AreaField, CheckField, TextField } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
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
  const add = (
    <DialogButton icon={Plus} blocked={useBlockedReason("admin")} dialog={(close) => <SetDialog onClose={close} />}>
      New variable
    </DialogButton>
  );
  const empty = (
    <Empty title="No variables" command="stepwell env import .env">
      Steps read them from <code>process.env</code>. They are stored encrypted.
    </Empty>
  );
  return (
    <Card title="Variables" actions={add}>
      <Loaded query={useApi<{ variables: Variable[] }>("/api/variables")}>
        {({ variables }) => (
          <Table label="Variables" rows={variables} rowKey={({ name }) => name} columns={COLUMNS} empty={empty} />
        )}
      </Loaded>
    </Card>
  );
}

function VariableActions({ variable }: { variable: Variable }): ReactNode {
  const { name } = variable;
  const blocked = useBlockedReason("admin");
  return (
    <div className="row end">
      <DialogButton
        look="quiet"
        blocked={blocked}
        dialog={(close) => <SetDialog variable={variable} onClose={close} />}
      >
        Replace
      </DialogButton>
      <DialogButton
        look="quiet"
        blocked={blocked}
        dialog={(close) => (
          <FormDialog
            title={`Remove ${name}?`}
            submit="Remove the variable"
            danger
            onClose={close}
            action={async () => void (await api.request("DELETE", path`/api/variables/${name}`))}
          >
            <p>Its value cannot be brought back.</p>
          </FormDialog>
        )}
      >
        Remove
      </DialogButton>
    </div>
  );
}

function SetDialog({ variable, onClose }: { variable?: Variable; onClose(): void }): ReactNode {
  const name = variable?.name;
  async function save({ text, raw, checked }: FormValues): Promise<void> {
    const target = name ?? text("name");
    await post("/api/variables", { variables: { [target]: raw("value") }, plain: checked("plain") ? [target] : [] });
  }
  return (
    <FormDialog title={name ? `Replace ${name}` : "New variable"} submit="Save" onClose={onClose} action={save}>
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
