import type { Variable } from "@stepwell/sdk/api";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api, path, post } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { useBlocked } from "../session/permission.ts";
import { type Answers, DialogButton, FormDialog } from "../ui/dialog.tsx";
import { AreaField, TextField } from "../ui/fields.tsx";
import { Card } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { When } from "../ui/time.tsx";

const COLUMNS: Array<Column<Variable>> = [
  { title: "Name", kind: "main", cell: ({ name }) => <div className="clip mono">{name}</div> },
  { title: "Changed", kind: "number", optional: true, cell: ({ updatedAt }) => <When at={updatedAt} /> },
  { title: "Actions", kind: "actions", cell: ({ name }) => <VariableActions name={name} /> },
];

export function Variables(): ReactNode {
  const add = (
    <DialogButton icon={Plus} blocked={useBlocked("admin")} dialog={(close) => <SetDialog onClose={close} />}>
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

function VariableActions({ name }: { name: string }): ReactNode {
  const blocked = useBlocked("admin");
  return (
    <div className="row end">
      <DialogButton look="quiet" blocked={blocked} dialog={(close) => <SetDialog name={name} onClose={close} />}>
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

function SetDialog({ name, onClose }: { name?: string; onClose(): void }): ReactNode {
  async function save({ text, raw }: Answers): Promise<void> {
    await post("/api/variables", { variables: { [name ?? text("name")]: raw("value") } });
  }
  return (
    <FormDialog title={name ? `Replace ${name}` : "New variable"} submit="Save" onClose={onClose} action={save}>
      {!name && <TextField label="Name" name="name" placeholder="STRIPE_KEY" required />}
      <AreaField label="Value" name="value" hint="It can be replaced, but never read back." />
    </FormDialog>
  );
}
