import type { ApiKey, CreatedKey } from "@stepwell/sdk/api";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { path, post, remove } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { useKeyIdentity } from "../session/permission.ts";
import { Secrets } from "../ui/copy.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Card, Chip } from "../ui/layout.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";

function whenOrNever(at: number | null): ReactNode {
  return at === null ? <span className="muted">Never</span> : <RelativeTime at={at} />;
}

const COLUMNS: Array<Column<ApiKey>> = [
  {
    title: "Name",
    kind: "main",
    cell: ({ name }) => (
      <div className="clip">
        <strong>{name}</strong>
      </div>
    ),
  },
  { title: "Key", optional: true, cell: ({ id }) => <code className="muted">sw_{id}_…</code> },
  { title: "Role", cell: ({ role }) => <Chip tone={role === "admin" ? "violet" : "grey"}>{role}</Chip> },
  { title: "Last used", kind: "number", optional: true, cell: ({ lastUsedAt }) => whenOrNever(lastUsedAt) },
  { title: "Expires", kind: "number", optional: true, cell: ({ expiresAt }) => whenOrNever(expiresAt) },
  {
    title: "Actions",
    kind: "actions",
    cell: (key) => (key.revokedAt === null ? <RevokeButton apiKey={key} /> : <Chip tone="red">Revoked</Chip>),
  },
];

export function Keys(): ReactNode {
  const query = useApi<{ keys: ApiKey[] }>("/api/keys");
  return (
    <Card title="Keys" actions={<NewKeyButton to="/api/keys" />}>
      <Table label="Keys" rows={query.data?.keys} error={query.error} rowKey="id" columns={COLUMNS} />
    </Card>
  );
}

export function NewKeyButton({ to, quiet }: { to: string; quiet?: boolean }): ReactNode {
  return (
    <DialogButton label="New key" look={quiet ? "quiet" : "plain"} icon={quiet ? undefined : Plus} needs="admin">
      <FormDialog
        title="New key"
        submit="Make the key"
        action={async ({ text }) => {
          const { key } = await post<CreatedKey>(to, {
            name: text("name"),
            role: text("role"),
            ttl: text("ttl") || undefined,
          });
          return <Secrets secrets={{ STEPWELL_KEY: key }} />;
        }}
      >
        <TextField label="Name" name="name" placeholder="checkout-service" required />
        <SelectField label="Role" name="role">
          <option value="read">read: see runs and workflows</option>
          <option value="trigger">trigger: also start runs and act on them</option>
          <option value="admin">admin: everything in this environment</option>
        </SelectField>
        <TextField
          label="Expires after"
          name="ttl"
          placeholder="90 days"
          hint="Leave it empty for a key that never expires."
        />
      </FormDialog>
    </DialogButton>
  );
}

function RevokeButton({ apiKey: { id, name } }: { apiKey: ApiKey }): ReactNode {
  const own = useKeyIdentity()?.keyId === id;
  return (
    <DialogButton label="Revoke" look="quiet" needs="admin">
      <FormDialog
        title={`Revoke “${name}”?`}
        submit="Revoke the key"
        danger
        action={() => remove(path`/api/keys/${id}`)}
      >
        <p>
          Whatever uses it, or a token made with it, is refused from now on.{" "}
          {own && <strong>You are signed in with this key.</strong>}
        </p>
      </FormDialog>
    </DialogButton>
  );
}
