import type { Credentials, Standing, Tenant } from "@stepwell/sdk/api";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { post } from "../api/client.ts";
import { usePages } from "../api/queries.ts";
import { formatBytes, formatCount } from "../format/numbers.ts";
import { href } from "../shell/location.ts";
import { Secrets } from "../ui/copy.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { Chip, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";

const TONES = { active: "green", suspended: "amber", deleting: "red" } as const;

export function TenancyStatusChip({ status }: { status: Standing }): ReactNode {
  return <Chip tone={TONES[status]}>{status}</Chip>;
}

const COLUMNS: Array<Column<Tenant>> = [
  {
    title: "Tenant",
    cell: ({ name }) => (
      <a href={href(["tenants", name])}>
        <strong>{name}</strong>
      </a>
    ),
  },
  { title: "Status", cell: ({ status }) => <TenancyStatusChip status={status} /> },
  {
    title: "Environments",
    kind: "main",
    optional: true,
    cell: ({ environments }) => <div className="clip muted">{environments.join(", ")}</div>,
  },
  { title: "Fleet", cell: ({ fleet }) => fleet },
  { title: "Triggers/s", kind: "number", optional: true, cell: ({ quotas }) => formatCount(quotas.triggersPerSecond) },
  { title: "Storage quota", kind: "number", optional: true, cell: ({ quotas }) => formatBytes(quotas.storedBytes) },
  { title: "Created", kind: "number", optional: true, cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
];

export function TenantsPage(): ReactNode {
  const pages = usePages<"tenants", Tenant>("/api/tenants", "tenants", { everyMs: 5_000 });
  const empty = (
    <Empty title="No tenants yet" command="stepwell tenants create acme">
      A tenant has its own environments, keys, deployments and runs.
    </Empty>
  );
  return (
    <Page title="Tenants" actions={<CreateButton what="tenant" to="/api/tenants" />}>
      <PagedTable label="Tenants" pages={pages} rowKey="name" columns={COLUMNS} empty={empty} />
    </Page>
  );
}

export function CreateButton({ what, to }: { what: "tenant" | "environment"; to: string }): ReactNode {
  return (
    <DialogButton label={`New ${what}`} look={what === "tenant" ? "primary" : "plain"} icon={Plus} needs="admin">
      <FormDialog
        title={`New ${what}`}
        submit={`Create the ${what}`}
        action={async ({ text }) => {
          const { key, signingSecret } = await post<Credentials>(to, { name: text("name") });
          return <Secrets secrets={{ STEPWELL_KEY: key, STEPWELL_SIGNING_SECRET: signingSecret }} />;
        }}
      >
        <TextField label="Name" name="name" hint="Lower-case letters, digits, hyphens and underscores." required />
      </FormDialog>
    </DialogButton>
  );
}
